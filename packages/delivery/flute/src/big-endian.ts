/** Reads an unsigned integer of `size` bytes. A value past 2⁵³ comes out inexact. */
export function readUint(bytes: Uint8Array, offset: number, size: number): number {
  let value = 0;
  for (let i = 0; i < size; i++) value = value * 256 + bytes[offset + i];
  return value;
}

/** Writes an unsigned integer of `size` bytes, and returns the offset after it. */
export function writeUint(bytes: Uint8Array, offset: number, size: number, value: number): number {
  for (let i = size - 1, rest = value; i >= 0; i--, rest = Math.floor(rest / 256)) bytes[offset + i] = rest;
  return offset + size;
}
