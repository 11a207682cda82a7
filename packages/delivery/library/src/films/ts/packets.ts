// Transport packets (ISO/IEC 13818-1). Indexing and serving both walk them here, so they agree on every byte.

export const PACKET_BYTES = 188;
const SYNC = 0x47;

/**
 * Calls `visit` with the offset of each packet, and returns the offset at which to go on. To skip damage, a packet
 * counts only if one of the next two also starts with the sync byte. Unless `bytes` are the `last` of the stream, the
 * walk therefore stops two packets before their end.
 */
export function walkPackets(
  bytes: Buffer,
  stride: number,
  last: boolean,
  visit: (at: number) => void,
): number {
  const end = bytes.length - (last ? PACKET_BYTES : 2 * stride + 1);
  const mayStart = (at: number): boolean => at >= bytes.length || bytes[at] === SYNC;
  let at = 0;
  while (at <= end) {
    if (bytes[at] === SYNC && (mayStart(at + stride) || mayStart(at + 2 * stride))) {
      visit(at);
      at += stride;
    } else at++;
  }
  return at;
}

export const pidAt = (bytes: Buffer, at: number): number => ((bytes[at + 1] & 0x1f) << 8) | bytes[at + 2];

/** Whether a PES packet or a table starts in this packet. */
export const startsUnit = (bytes: Buffer, at: number): boolean => (bytes[at + 1] & 0x40) !== 0;

export const isScrambled = (bytes: Buffer, at: number): boolean => bytes[at + 3] >= 0x80;

/** Where the packet's payload starts. That is its end if it has none. */
export function payloadAt(bytes: Buffer, at: number): number {
  if (!(bytes[at + 3] & 0x10)) return at + PACKET_BYTES;
  return at + Math.min(PACKET_BYTES, bytes[at + 3] & 0x20 ? 5 + bytes[at + 4] : 4);
}

/** Where the packet's share of the elementary stream starts, after any PES header. */
export function streamAt(bytes: Buffer, at: number): number {
  const [start, end] = [payloadAt(bytes, at), at + PACKET_BYTES];
  if (!startsUnit(bytes, at)) return start;
  return start + 9 > end ? end : Math.min(end, start + 9 + bytes[start + 8]);
}

/** The presentation time of the PES packet that starts here, in ticks of 90 kHz. */
export function ptsAt(bytes: Buffer, at: number): number | undefined {
  const start = payloadAt(bytes, at);
  if (start + 14 > at + PACKET_BYTES || bytes.readUIntBE(start, 3) !== 1 || bytes[start + 7] < 0x80)
    return undefined;
  const low = (bytes.readUInt16BE(start + 10) >> 1) * 2 ** 15 + (bytes.readUInt16BE(start + 12) >> 1);
  return ((bytes[start + 9] >> 1) & 7) * 2 ** 30 + low;
}

/** The elementary stream of `pid` in `bytes`, which start with a packet and are overwritten. */
export function elementaryStream(bytes: Buffer, pid: number, stride: number): Buffer {
  let length = 0;
  walkPackets(bytes, stride, true, (at) => {
    if (pidAt(bytes, at) !== pid) return;
    const start = streamAt(bytes, at);
    bytes.copyWithin(length, start, at + PACKET_BYTES);
    length += at + PACKET_BYTES - start;
  });
  return bytes.subarray(0, length);
}

/** The bytes from one packet to the next, if `head` is part of a transport stream: plain, Blu-ray or with parity. */
export function strideOf(head: Buffer): number | undefined {
  for (
    let start = head.indexOf(SYNC);
    start >= 0 && start < head.length / 2;
    start = head.indexOf(SYNC, start + 1)
  ) {
    const repeats = (stride: number): boolean =>
      [1, 2, 3, 4].every((count) => head[start + count * stride] === SYNC);
    const stride = [PACKET_BYTES, 192, 204].find(repeats);
    if (stride) return stride;
  }
  return undefined;
}
