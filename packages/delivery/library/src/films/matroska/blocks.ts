import { CUT_SHORT, DAMAGED, type Notify } from '../film.js';
import { Cursor, type FilmFile } from '../film-file.js';
import { ID, readHeader, readNumber, widthOf } from './ebml.js';

const CLUSTER_ID = Buffer.of(0x1f, 0x43, 0xb6, 0x75);
const SEARCH_BYTES = 2 ** 16;
/** What else a cluster may hold: padding, a checksum, its position and the size of the one before. */
const IN_CLUSTER = [0xec, 0xbf, 0xa7, 0xab, 0xaf, 0x5854];

/** One or more frames of a track. Times are in the file's units. */
export interface Block {
  readonly track: number;
  readonly time: number;
  duration?: number;
  key: boolean;
  readonly frames: readonly { readonly at: number; readonly length: number }[];
}

/** The sizes of the frames that share a block, but for the last, which takes the rest. */
function lacedSizes(cursor: Cursor, lacing: number, end: number): number[] {
  const count = cursor.uint(1);
  const sizes: number[] = [];
  for (let index = 0, size = 0; index < count; index++) {
    if (lacing === 2) size = Math.floor((end - cursor.position) / (count + 1));
    else if (lacing === 1) {
      size = 0;
      for (let byte = 255; byte === 255; size += byte) byte = cursor.uint(1);
    } else {
      const bias = index === 0 ? 0 : 2 ** (7 * widthOf(cursor.peek(1)[0]) - 1) - 1;
      size += readNumber(cursor) - bias;
    }
    sizes.push(size);
  }
  return sizes;
}

function readBlock(cursor: Cursor, end: number, clusterTime: number): Block {
  const [track, time, flags] = [
    readNumber(cursor),
    clusterTime + ((cursor.uint(2) << 16) >> 16),
    cursor.uint(1),
  ];
  const sizes = flags & 6 ? lacedSizes(cursor, (flags >> 1) & 3, end) : [];
  let at = cursor.position;
  const frames = sizes.map((length) => ({ at: (at += length) - length, length }));
  frames.push({ at, length: end - at });
  if (frames.some(({ length }) => length < 0)) throw new RangeError('a block is damaged');
  return { track, time, key: flags >= 0x80, frames };
}

function readGroup(cursor: Cursor, end: number, clusterTime: number): Block | undefined {
  let block: Block | undefined;
  const facts: Pick<Block, 'key' | 'duration'> = { key: true };
  while (cursor.position < end) {
    const { id, size } = readHeader(cursor);
    const next = cursor.position + size;
    if (next > end) throw new RangeError('a block is damaged');
    if (id === ID.block) block = readBlock(cursor, next, clusterTime);
    else if (id === ID.blockDuration) facts.duration = cursor.uint(Math.min(size, 8));
    else if (id === ID.referenceBlock) facts.key = false;
    cursor.position = next;
  }
  return block && Object.assign(block, facts);
}

function nextCluster(file: FilmFile, from: number): number | undefined {
  for (let at = from; at < file.size; at += SEARCH_BYTES) {
    const found = file.read(at, SEARCH_BYTES + CLUSTER_ID.length).indexOf(CLUSTER_ID);
    if (found >= 0) return at + found;
  }
  return undefined;
}

/** The blocks from `start` up to `end`. After damage, it goes on at the next cluster. */
export function* readBlocks(file: FilmFile, start: number, end: number, notify: Notify): Generator<Block> {
  const cursor = new Cursor(file, start);
  let [clusterTime, clusterEnd] = [0, 0];
  while (cursor.position < Math.min(end, file.size)) {
    const at = cursor.position;
    let block: Block | undefined;
    try {
      const { id, size } = readHeader(cursor);
      const next = cursor.position + size;
      if (id === ID.cluster) {
        clusterEnd = next;
        continue;
      }
      if (next > file.size || (at < clusterEnd && next > clusterEnd))
        throw new RangeError('an element is too long');
      if (id === ID.timestamp) clusterTime = cursor.uint(Math.min(size, 8));
      else if (id === ID.simpleBlock) block = readBlock(cursor, next, clusterTime);
      else if (id === ID.blockGroup) block = readGroup(cursor, next, clusterTime);
      else if (id < 2 ** 28 && !IN_CLUSTER.includes(id)) throw new RangeError('an element is unknown');
      cursor.position = next;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const next = nextCluster(file, at + 1);
      if (next === undefined) return notify(end <= file.size ? DAMAGED : CUT_SHORT);
      notify(DAMAGED);
      cursor.position = next;
    }
    if (block) yield block;
  }
  if (end > file.size && end < Infinity) notify(CUT_SHORT);
}
