import { Cursor } from '../film-file.js';
import type { Box, Mp4Sample } from './tree.js';

/** MP4 lists each frame of uncompressed sound as a sample of its own. Here this many are joined into one. */
const PCM_FRAMES = 1024;

/** A table's rows, read from the disk as they are needed. */
class Rows {
  left: number;
  readonly cursor: Cursor;

  constructor(table: Box, countAt = 4) {
    this.cursor = new Cursor(table.file, table.start + countAt);
    this.left = this.cursor.uint(4);
  }

  /** The first field of the next row. */
  next(width = 4): number {
    return this.left-- > 0 ? this.cursor.uint(width) : Infinity;
  }
}

/** Gives one value a call from a table of counts and values. Past its end, the last value goes on. */
function runs(table: Box | undefined): () => number {
  const rows = table && new Rows(table);
  let [left, value] = [0, 0];
  return () => {
    while (left === 0 && rows && rows.left > 0) [left, value] = [rows.next(), rows.cursor.uint(4) | 0];
    left--;
    return value;
  };
}

function* chunksOf(tables: Box): Generator<{ at: number; count: number; entry: number }> {
  const wide = tables.find('co64');
  const [offsets, layout] = [new Rows(wide ?? tables.get('stco')), new Rows(tables.get('stsc'))];
  let [change, count, entry] = [layout.next(), 0, 0];
  for (let chunk = 1; offsets.left > 0; chunk++) {
    for (; chunk >= change; change = layout.next()) {
      [count, entry] = [layout.cursor.uint(4), layout.cursor.uint(4) - 1];
    }
    yield { at: offsets.next(wide ? 8 : 4), count, entry };
  }
}

export function sampleCount(tables: Box): number {
  return new Rows(tables.find('stz2') ?? tables.get('stsz'), 8).left;
}

/** The samples that a `stbl` box lists. `pcmBytes` is the size of one instant of uncompressed sound. */
export function* tableSamples(tables: Box, pcmBytes?: number): Generator<Mp4Sample> {
  const compact = tables.find('stz2');
  const sizeTable = compact ?? tables.get('stsz');
  const field = tables.file.read(sizeTable.start + 4, 4).readUInt32BE();
  const [fixedSize, width] = compact ? [0, (field & 0xff) / 8] : [field, 4];
  if (!Number.isInteger(width)) throw new RangeError('its sample sizes take half a byte each');
  const sizes = new Rows(sizeTable, 8);
  if (sizes.left === 0) return;
  const [nextDuration, nextOffset] = [runs(tables.get('stts')), runs(tables.find('ctts'))];
  const keyTable = tables.find('stss');
  const keys = keyTable && new Rows(keyTable);
  let [dts, number, nextKey] = [0, 1, keys?.left ? keys.next() : undefined];
  let left = sizes.left;
  for (const { count, entry, at: start } of chunksOf(tables)) {
    for (let at = start, done = 0; done < count && left > 0;) {
      const instants =
        pcmBytes && fixedSize > 0 && fixedSize <= pcmBytes ? Math.min(PCM_FRAMES, count - done) : 0;
      const length = instants * (pcmBytes ?? 0) || fixedSize || sizes.next(width);
      const taken = instants || 1;
      let duration = 0;
      for (let index = 0; index < taken; index++) duration += nextDuration();
      while (keys && nextKey !== undefined && nextKey < number) nextKey = keys.next();
      yield {
        dts,
        pts: dts + nextOffset(),
        duration,
        key: (nextKey ?? number) === number,
        at,
        length,
        entry,
      };
      [at, dts, number, done, left] = [
        at + length,
        dts + duration,
        number + taken,
        done + taken,
        left - taken,
      ];
    }
  }
}
