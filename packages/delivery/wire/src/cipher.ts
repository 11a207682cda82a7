// Each datagram is encrypted whole, with AES-256-GCM:
//
//   marker (1) | salt (15) | counter (4) | ciphertext | tag (16)
//
// The AES key is derived from the shared key, the marker and the salt, and the counter is the nonce. A sender draws a
// random salt when it starts, so no pair of key and nonce comes twice, and no state has to survive a restart.
import {
  createCipheriv,
  createDecipheriv,
  createSecretKey,
  hkdfSync,
  type KeyObject,
  randomBytes,
} from 'node:crypto';
import { InputError } from '@rondocast/model';

/** A FLUTE receiver reads its upper half as LCT version 14, and drops the packet. */
const MARKER = 0xe1;
const PREFIX_BYTES = 16;
const HEADER_BYTES = PREFIX_BYTES + 4;
const TAG_BYTES = 16;
const NONCE_BYTES = 12;
const ALGORITHM = 'aes-256-gcm';

/** About 200 GB, which is within what TLS 1.3 allows under one AES-GCM key (RFC 8446, section 5.5). */
const PACKETS_PER_SALT = 2 ** 27;
/** Packets under the last salt may still be on their way, and two servers may share a key. */
const REMEMBERED_SALTS = 8;

/** What encryption adds to each datagram. */
export const CIPHER_BYTES = HEADER_BYTES + TAG_BYTES;

/** A key as a user gives it, in the form that messages carry. Throws `InputError`, which never repeats the key. */
export function parseKey(text: string): string {
  const key = text.trim().toLowerCase();
  if (/^[\da-f]{64}$/.test(key)) return key;
  throw new InputError('the key must be 64 hexadecimal digits, such as "openssl rand -hex 32" prints');
}

/** Whether a datagram claims to be encrypted. */
export function isEncrypted(datagram: Uint8Array): boolean {
  return datagram[0] === MARKER && datagram.length >= CIPHER_BYTES;
}

function derive(key: string, prefix: Uint8Array): KeyObject {
  const bytes = hkdfSync('sha256', Buffer.from(key, 'hex'), prefix, 'rondocast multicast', 32);
  return createSecretKey(Buffer.from(bytes));
}

/** Encrypts the datagrams of one sender. */
export class Encrypter {
  readonly #key: string;
  readonly #packetsPerSalt: number;
  readonly #nonce = Buffer.alloc(NONCE_BYTES);
  #salted: { readonly header: Buffer; readonly key: KeyObject; count: number } | undefined;

  /** `key` has 64 hexadecimal digits. A new salt is drawn after each `packetsPerSalt` datagrams. */
  constructor(key: string, packetsPerSalt = PACKETS_PER_SALT) {
    this.#key = key;
    this.#packetsPerSalt = packetsPerSalt;
  }

  /** A new datagram, `CIPHER_BYTES` longer. */
  encrypt(datagram: Uint8Array): Uint8Array {
    if (!this.#salted || this.#salted.count >= this.#packetsPerSalt) {
      const header = randomBytes(HEADER_BYTES).fill(MARKER, 0, 1);
      this.#salted = { header, key: derive(this.#key, header.subarray(0, PREFIX_BYTES)), count: 0 };
    }
    const { header, key } = this.#salted;
    const counter = this.#salted.count++;
    header.writeUInt32BE(counter, PREFIX_BYTES);
    this.#nonce.writeUInt32BE(counter, NONCE_BYTES - 4);
    const cipher = createCipheriv(ALGORITHM, key, this.#nonce);
    return Buffer.concat([header, cipher.update(datagram), cipher.final(), cipher.getAuthTag()]);
  }
}

/** Decrypts the datagrams of any sender that has the key. */
export class Decrypter {
  readonly #key: string;
  readonly #nonce = Buffer.alloc(NONCE_BYTES);
  /** Only a datagram that was authentic adds to this, so forgeries cannot push out the sender's salt. */
  #known: readonly { readonly prefix: Buffer; readonly key: KeyObject }[] = [];

  /** `key` has 64 hexadecimal digits. */
  constructor(key: string) {
    this.#key = key;
  }

  /** Gives nothing unless the datagram was encrypted under the key, and has not been changed since. */
  decrypt(datagram: Uint8Array): Uint8Array | undefined {
    if (!isEncrypted(datagram)) return undefined;
    const prefix = datagram.subarray(0, PREFIX_BYTES);
    const known = this.#known.find((entry) => entry.prefix.equals(prefix));
    const key = known?.key ?? derive(this.#key, prefix);
    this.#nonce.set(datagram.subarray(PREFIX_BYTES, HEADER_BYTES), NONCE_BYTES - 4);
    const decipher = createDecipheriv(ALGORITHM, key, this.#nonce, { authTagLength: TAG_BYTES });
    decipher.setAuthTag(datagram.subarray(-TAG_BYTES));
    const plain = decipher.update(datagram.subarray(HEADER_BYTES, -TAG_BYTES));
    try {
      decipher.final();
    } catch {
      return undefined;
    }
    if (!known)
      this.#known = [{ prefix: Buffer.from(prefix), key }, ...this.#known.slice(0, REMEMBERED_SALTS - 1)];
    return plain;
  }
}
