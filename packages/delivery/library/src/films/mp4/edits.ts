import type { Box } from './tree.js';

/** What an edit list keeps of a track. */
export interface Trim {
  /** Seconds to add to each of the track's times. */
  readonly shift: number;
  /** Seconds of the film at which the track ends. */
  readonly end: number;
  /** It also cuts pieces out of the middle, repeats them or changes their speed. */
  readonly isComplex: boolean;
}

export function readTrim(trak: Box, timescale: number, movieTimescale: number): Trim {
  const list = trak.find('edts', 'elst')?.content() ?? Buffer.alloc(8);
  const width = list[0] === 1 ? 8 : 4;
  const number = (at: number): number =>
    width === 8 ? Number(list.readBigInt64BE(at)) : list.readInt32BE(at);
  let [position, end, isComplex] = [0, Infinity, false];
  let shift: number | undefined;
  for (let at = 8; at + 2 * width + 4 <= list.length; at += 2 * width + 4) {
    const duration = (width === 8 ? number(at) : number(at) >>> 0) / movieTimescale;
    const from = number(at + width) / timescale;
    if (from >= 0) {
      shift ??= position - from;
      isComplex ||= Math.abs(position - from - shift) > 0.01 || list.readUInt32BE(at + 2 * width) !== 0x10000;
      end = duration > 0 ? position + duration : Infinity;
    }
    position += duration;
  }
  return { shift: shift ?? 0, end: isComplex ? Infinity : end, isComplex };
}
