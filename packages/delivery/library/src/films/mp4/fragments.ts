import { TFHD, TRUN } from '../../codecs/fragment-flags.js';
import { Cursor } from '../film-file.js';
import type { Box, Mp4Sample } from './tree.js';

const NOT_KEY = 0x10000;

/**
 * The samples of track `id` in the fragments of a file. `start` is the decoding time at which its earlier samples
 * ended.
 */
export function* fragmentSamples(root: Box, movie: Box, id: number, start: number): Generator<Mp4Sample> {
  const defaults = new Map(
    Array.from(movie.get('mvex').children('trex'), (trex) => {
      const content = trex.content();
      return [content.readUInt32BE(4), [8, 12, 16, 20].map((at) => content.readUInt32BE(at))];
    }),
  );
  const cursor = new Cursor(root.file, 0, 2 ** 12);
  let flags = 0;
  const enter = (box: Box): number => {
    cursor.position = box.start;
    const version = cursor.uint(1);
    flags = cursor.uint(3);
    return version;
  };
  const field = (flag: number, otherwise: number, width = 4): number =>
    flags & flag ? cursor.uint(width) : otherwise;
  let dts = start;
  for (const fragment of root.children('moof')) {
    if (fragment.end > root.end) return;
    // Without a base of its own, a track's data follows that of the track before. So every track is walked.
    let at = fragment.at;
    for (const part of fragment.children('traf')) {
      enter(part.get('tfhd'));
      const track = cursor.uint(4);
      const usual = defaults.get(track) ?? [1, 0, 0, 0];
      const base = field(TFHD.base, flags & TFHD.baseIsFragment ? fragment.at : at, 8);
      const [entry, usualDuration, usualSize, usualFlags] = [
        TFHD.entry,
        TFHD.duration,
        TFHD.size,
        TFHD.flags,
      ].map((flag, index) => field(flag, usual[index]));
      const time = track === id ? part.find('tfdt') : undefined;
      if (time) dts = cursor.uint(enter(time) === 1 ? 8 : 4);
      at = base;
      for (const run of part.children('trun')) {
        enter(run);
        const count = cursor.uint(4);
        if (count > root.end) throw new RangeError('a fragment lists more samples than the file has bytes');
        if (flags & TRUN.offset) at = base + (cursor.uint(4) | 0);
        const firstFlags = field(TRUN.firstFlags, usualFlags);
        for (let index = 0; index < count; index++) {
          const [duration, length] = [field(TRUN.duration, usualDuration), field(TRUN.size, usualSize)];
          const key = !(field(TRUN.flags, index === 0 ? firstFlags : usualFlags) & NOT_KEY);
          const pts = dts + (field(TRUN.composition, 0) | 0);
          if (track === id) {
            yield { dts, pts, duration, key, at, length, entry: entry - 1 };
            dts += duration;
          }
          at += length;
        }
      }
    }
  }
}
