// ffprobe prints what it is asked for, so its output may mix things with nothing to tell them apart.
import { readNumber, type Table } from '@rondocast/text';
import { FRAME_TYPE, MEDIA_TYPE, PACKET_FLAGS } from '../layout.js';
import { frameClock } from '../frame-rate.js';
import { isCounter } from '../unnamed-layout.js';

export const ONE_STREAM = 'run ffprobe with -select_streams v:0';
/** As ffprobe prints seconds. */
export const PROBED_TIME = /^-?\d+(?::\d\d:\d\d)?\.\d{6}$/;

/** Seconds in a packet of AAC, MP3, AC-3 and HE-AAC at the usual sample rates, and of Opus. */
const SOUND_PACKETS = [
  ...[1024, 1152, 1536, 2048].flatMap((samples) => [48_000, 44_100, 32_000].map((rate) => samples / rate)),
  0.02,
];
/** Seconds. Matroska rounds its times to a millisecond. */
const ROUNDING = 0.0011;

/** Whether a lone column is no list of sizes, but several fields of each frame in turn. */
export function holdsFieldsInTurn({ sample }: Table): boolean {
  const cells = sample.map((row) => row.cells.join(' '));
  const count = (test: (cell: string) => boolean): number => cells.filter(test).length;
  const others = count((cell) =>
    [PROBED_TIME, PACKET_FLAGS, FRAME_TYPE, MEDIA_TYPE].some((kind) => kind.test(cell)),
  );
  const wholes = count((cell) => /^\d+$/.test(cell));
  if (others >= Math.max(2, cells.length / 10) && wholes >= Math.max(2, cells.length / 10)) return true;
  return [2, 3, 4].some((period) => {
    const columns = Array.from({ length: period }, (_, column) =>
      cells.filter((_, row) => row % period === column).map(readNumber),
    );
    const isTicksOrFlags = (values: number[]): boolean =>
      values.length >= 8 && values.includes(0) && (isCounter(values) || values.every((value) => value <= 2));
    return columns.some(isTicksOrFlags) && !isTicksOrFlags(cells.map(readNumber));
  });
}

/** Whether the times of one list are those of several streams: most come twice, or a steady sound runs among them. */
export function mixesStreams(allTimes: Float64Array): boolean {
  const times = allTimes.subarray(0, 5000).filter(Number.isFinite).sort();
  const span = times[times.length - 1] - times[0];
  const repeats = times.filter((time, at) => time === times[at - 1]).length;
  if (times.length < 20 || !(span > 0)) return false;
  if (repeats > times.length / 5) return span / (times.length - repeats) < 0.2;
  if (!frameClock(times)?.notice) return false;
  return SOUND_PACKETS.some((seconds) => {
    let next = 0;
    const followed = times.filter((time) => {
      while (times[next] < time + seconds - ROUNDING) next++;
      return times[next] <= time + seconds + ROUNDING;
    });
    const expected = span / seconds;
    return (
      followed.length > 0.9 * expected &&
      followed.length < 0.9 * times.length &&
      times.length > 1.1 * expected
    );
  });
}
