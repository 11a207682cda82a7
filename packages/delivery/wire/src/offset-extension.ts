// Every media packet says where in the title its object starts, so no packet depends on a file table.
// The field is the last LCT header extension (RFC 5651, section 5.2). Other receivers skip it.

/** This type is not registered. RFC 5651 (section 9.1) has no private range, so one that is unassigned is used. */
const EXTENSION_TYPE = 100;
const OFFSET_BYTES = 6;
const HEADER_LENGTH_FIELD = 2;

/** What the extension adds to each packet. */
export const EXTENSION_BYTES = 2 + OFFSET_BYTES;

/** The header extension for an object that starts `offset` bytes into its title. */
export function offsetExtension(offset: number): Uint8Array {
  const extension = Buffer.of(EXTENSION_TYPE, EXTENSION_BYTES / 4, ...new Uint8Array(OFFSET_BYTES));
  extension.writeUIntBE(offset, 2, OFFSET_BYTES);
  return extension;
}

/** The offset that a datagram carries, if it has one. */
export function offsetOf(datagram: Uint8Array): number | undefined {
  const headerEnd = datagram[HEADER_LENGTH_FIELD] * 4;
  const start = headerEnd - EXTENSION_BYTES;
  if (datagram[start] !== EXTENSION_TYPE || datagram[start + 1] !== EXTENSION_BYTES / 4) return undefined;
  if (headerEnd > datagram.length) return undefined;
  return datagram.subarray(start + 2, headerEnd).reduce((offset, byte) => offset * 256 + byte, 0);
}
