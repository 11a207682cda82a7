/** A mode is a flag for long blocks, 32 zeros and a mapping. */
const MODE_BITS = 41;

/** Whether each mode has long blocks. The modes end the last header, and are far simpler to find from its end. */
function readModes(headers: Buffer): boolean[] {
  const bit = (at: number): number => (headers[at >> 3] >> (at & 7)) & 1;
  const field = (at: number, count: number): number =>
    Array.from({ length: count }, (_, index) => bit(at + index) * 2 ** index).reduce((a, b) => a + b);
  let at = 8 * headers.length - 1;
  while (at > 0 && bit(at) === 0) at--;
  const flags: boolean[] = [];
  let modes: boolean[] = [];
  for (at -= MODE_BITS; at >= 6 && flags.length < 64 && field(at + 1, 32) === 0; at -= MODE_BITS) {
    flags.unshift(bit(at) === 1);
    if (field(at - 6, 6) + 1 === flags.length) modes = [...flags];
  }
  return modes;
}

/** Gives the samples in each packet of Vorbis in turn, from its first byte. `headers` has all three, end to end. */
export function vorbisCounter(headers: Buffer): ((first: number) => number) | undefined {
  const [start, modes] = [headers.indexOf('\x01vorbis'), readModes(headers)];
  if (start < 0 || modes.length === 0) return undefined;
  const [short, long] = [1 << (headers[start + 28] & 15), 1 << (headers[start + 28] >> 4)];
  const mask = 2 ** Math.ceil(Math.log2(modes.length)) - 1;
  let previous = short;
  return (first) => {
    const size = modes[(first >> 1) & mask] ? long : short;
    const samples = (previous + size) / 4;
    previous = size;
    return samples;
  };
}
