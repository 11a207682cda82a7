import { INPUT_LIMITS, variableRateVideo, type Video } from '@rondocast/model';
import { type JsonItem, NumberList, readNumber, type TextFile } from '@rondocast/text';
import { chooseRendition, type TraceOptions } from './options.js';

export const SABRE_KEY = /^(?:segment_(?:duration_ms|sizes_bits)|bitrates_kbps)$/i;

const toNumber = (value: unknown): number =>
  typeof value === 'number' ? value : typeof value === 'string' ? readNumber(value.trim()) : NaN;

/** The movie file of the Sabre simulator: for each segment, its size at each bit rate. A segment becomes a frame. */
export function readSabre(file: TextFile, items: Iterable<JsonItem>, options: TraceOptions): Video {
  function* segments(): Generator<{ line: number; sizes: number[]; fault?: string }> {
    let count = 0;
    for (const { line, key, value, fault } of items) {
      if (!fault && key?.toLowerCase() !== 'segment_sizes_bits') continue;
      if (++count > INPUT_LIMITS.segments)
        throw file.error('the list is past the limit of 5 million segments');
      yield { line, fault, sizes: (Array.isArray(value) ? value : [value]).map(toNumber) };
    }
  }
  let totals: number[] = [];
  for (const { sizes, fault } of segments()) {
    if (fault) continue;
    if (totals.length === 0) totals = sizes.map(() => 0);
    sizes.slice(0, totals.length).forEach((size, column) => (totals[column] += size || 0));
  }
  const { index, notice } = chooseRendition(totals, options);
  const bits = new NumberList();
  for (const { line, sizes, fault } of segments()) {
    if (fault) file.reject(line, fault);
    else if (sizes.length !== totals.length)
      file.reject(line, `the segment must have ${totals.length} sizes`);
    else if (!(sizes[index] >= 0 && sizes[index] < 2 ** 50))
      file.reject(line, 'a size must be a number from 0');
    else if (bits.length < (options.frames ?? Infinity))
      bits.push(sizes[index] * (options.unit === 'bytes' ? 8 : 1));
  }
  if (bits.length === 0) throw file.error('segment_sizes_bits lists no segments');
  if (notice) file.notify(notice);
  const keys = new Uint8Array(bits.length).fill(1);
  return variableRateVideo(bits.drain(), options.fps ?? segmentsPerSecond(file, items), keys);
}

function segmentsPerSecond(file: TextFile, items: Iterable<JsonItem>): number {
  for (const { line, key, value } of items) {
    if (key?.toLowerCase() !== 'segment_duration_ms') continue;
    const seconds = toNumber(value) / 1000;
    if (!(seconds >= 1e-6 && seconds < 1e9)) throw file.error('segment_duration_ms must be above 0', line);
    file.notify(`The file lists segments, so each ${seconds} s segment counts as one frame.`);
    return 1 / seconds;
  }
  throw file.error('segment_duration_ms is missing');
}
