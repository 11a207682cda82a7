import type { Film, Notify } from '../film.js';
import { Cursor, type FilmFile } from '../film-file.js';
import { type Block, readBlocks } from './blocks.js';
import { Element, ID, readHeader } from './ebml.js';
import { type MatroskaTrack, readTrack } from './tracks.js';

const MOST_HEADER_BYTES = 2 ** 24;

/** Finds the segment's description, its tracks, and where its clusters lie. */
function readSegment(file: FilmFile): { info: Element; tracks: Element; start: number; end: number } {
  const cursor = new Cursor(file, 0, 2 ** 12);
  const found = new Map<number, Element>();
  let [start, end] = [Infinity, Infinity];
  while (cursor.position < file.size && (found.size < 2 || start === Infinity)) {
    const at = cursor.position;
    const { id, size } = readHeader(cursor);
    if (id === ID.segment) {
      end = size > 0 ? cursor.position + size : Infinity;
      continue;
    }
    if (id === ID.cluster) start = Math.min(start, at);
    if ((id === ID.info || id === ID.tracks) && size <= MOST_HEADER_BYTES) {
      found.set(id, new Element(file.read(cursor.position, size)));
    }
    cursor.position += size;
  }
  const tracks = found.get(ID.tracks);
  if (!tracks || start === Infinity) throw new RangeError('it ends before its first frame');
  return { info: found.get(ID.info) ?? new Element(), tracks, start, end };
}

/** Matroska and WebM. */
export function readMatroska(file: FilmFile, notify: Notify): Film {
  const { info, tracks, start, end } = readSegment(file);
  const unit = (info.uint(ID.timestampScale) || 1e6) / 1e9;
  const firstBlock = (track: number): Block | undefined => {
    for (const block of readBlocks(file, start, end, notify))
      if (block.track === track && block.key) return block;
    return undefined;
  };
  const readers = new Map<number | undefined, MatroskaTrack>();
  for (const entry of tracks.all(ID.trackEntry)) {
    const reader = readTrack(entry, { file, unit, firstBlock });
    if (reader) readers.set(entry.uint(ID.trackNumber), reader);
  }
  return {
    tracks: Array.from(readers.values(), ({ track }) => track),
    length: (info.float(ID.duration) ?? 0) * unit || undefined,
    *samples(wanted) {
      for (const block of readBlocks(file, start, end, notify)) {
        for (const sample of readers.get(block.track)?.take?.(block) ?? [])
          if (wanted.has(sample.track)) yield sample;
      }
      for (const reader of readers.values())
        yield* (reader.flush?.() ?? []).filter(({ track }) => wanted.has(track));
    },
  };
}
