// A title's folder has a file for each of its files, named by index, and a record of the bytes that those hold.
import { open, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Range, RangeSet } from '@rondocast/wire';
import { endOf, type TitleLayout } from '../outline.js';

const RECORD = 'ranges.json';
const FORMAT = 'rondo.buffer/2';
/** The first format kept the whole title in one sparse file, from which nothing could be deleted. */
const FIRST_FORMAT = { name: 'rondo.buffer/1', file: 'bytes' };

/** Records the bytes that are held. It does not flush, which would write all the media to disk every few seconds. */
export async function writeRecord(folder: string, held: RangeSet): Promise<void> {
  const file = join(folder, RECORD);
  await writeFile(`${file}.new`, JSON.stringify({ format: FORMAT, ranges: held.ranges }));
  await rename(`${file}.new`, file);
}

/** Moves each file out of the one sparse file. It starts at the end, so that the disk never holds two copies. */
async function split(folder: string, held: RangeSet, layout: TitleLayout): Promise<void> {
  const whole = await open(join(folder, FIRST_FORMAT.file), 'r+').catch(() => undefined);
  if (!whole) return;
  try {
    const { size } = await whole.stat();
    for (const file of layout.files.toReversed()) {
      if (file.offset >= size || !held.overlaps(file.offset, endOf(file))) continue;
      const { buffer } = await whole.read(Buffer.alloc(file.bytes), 0, file.bytes, file.offset);
      await writeFile(join(folder, String(file.index)), buffer);
      await whole.truncate(file.offset);
    }
  } finally {
    await whole.close();
  }
}

/** The bytes that an earlier run recorded, in either format. They are only a hint: hashes decide. */
export async function readRecord(folder: string, layout: TitleLayout): Promise<RangeSet> {
  const held = new RangeSet();
  let format: unknown;
  try {
    const record = JSON.parse(await readFile(join(folder, RECORD), 'utf8')) as {
      format: unknown;
      ranges: Range[];
    };
    format = record.format;
    for (const [start, end] of format === FORMAT || format === FIRST_FORMAT.name ? record.ranges : []) {
      if ([start, end].every(Number.isSafeInteger)) held.add(Math.max(0, start), Math.min(end, layout.bytes));
    }
  } catch {
    // With no record that can be read, the folder counts as empty.
  }
  if (format === FIRST_FORMAT.name) {
    await split(folder, held, layout);
    await writeRecord(folder, held);
  }
  await rm(join(folder, FIRST_FORMAT.file), { force: true });
  return held;
}
