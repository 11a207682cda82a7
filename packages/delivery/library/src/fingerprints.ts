import { createHash } from 'node:crypto';
import type { Stats } from 'node:fs';

/** A text that changes when a file does, made from its size and the time at which it was last written. */
export const versionOf = (stats: Stats | undefined): string => `${stats?.size}@${stats?.mtimeMs}`;

/** The SHA-256 of any JSON value, in hexadecimal. */
export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}
