import { md5 } from '@noble/hashes/legacy.js';

/** The value of Content-MD5. It catches accidents, and is no defence against a forger. */
export function contentMd5(bytes: Uint8Array): string {
  return btoa(String.fromCharCode(...md5(bytes)));
}
