// Files that are nothing but frames of sound, after any tags: MP3, AAC, AC-3, DTS and FLAC.
import { findFrame, FRAME_HEADER_BYTES } from '../../codecs/sound-frames.js';
import { FLAC_HEADER_BYTES, flacFormat, flacFrame } from '../../codecs/xiph.js';
import { CUT_SHORT, type Film, type MediaTrack, type Notify, type Sample } from '../film.js';
import { Cursor, type FilmFile } from '../film-file.js';

const SEARCH_BYTES = 2 ** 14;

/** Where the sound starts, after the ID3 tags at `start`. */
export function afterTags(file: FilmFile, start = 0): number {
  for (let at = start; ;) {
    const tag = file.read(at, 10);
    if (tag.length < 10 || tag.toString('latin1', 0, 3) !== 'ID3') return at;
    at += tag.subarray(6).reduce((size, byte) => 128 * size + (byte & 0x7f), 0) + (tag[5] & 0x10 ? 20 : 10);
  }
}

/** Returns `undefined` if the file does not start with such frames. */
export function readFrames(file: FilmFile, start: number): Film | undefined {
  const head = file.read(start, SEARCH_BYTES);
  const found = findFrame(head);
  // Other data can hold two valid headers in a row by chance. So unless the file starts with an ID3 tag, only zeros
  // may come before the first frame.
  if (!found || (start === 0 && head.subarray(0, found.at).some(Boolean))) return undefined;
  const { read, frame: first } = found;
  const track: MediaTrack = { kind: 'audio', timescale: first.rate, entries: [first.entry()] };
  const isSummary = /Xing|Info|VBRI/.test(head.toString('latin1', found.at, found.at + 40));
  const soundStart = start + found.at + (isSummary ? first.bytes : 0);
  function* samples(): Generator<Sample> {
    const cursor = new Cursor(file, soundStart);
    let held: Sample | undefined;
    for (let pts = 0; cursor.position + FRAME_HEADER_BYTES <= file.size;) {
      const [at, frame] = [cursor.position, read(cursor.peek(FRAME_HEADER_BYTES), 0)];
      if (frame?.rate !== first.rate || at + frame.bytes > file.size) {
        cursor.position = cursor.peek(1)[0] === 0x49 ? Math.max(at + 1, afterTags(file, at)) : at + 1;
        continue;
      }
      const piece = { at: at + frame.skip, length: frame.bytes - frame.skip };
      if (held && frame.samples === 0) held = { ...held, pieces: [...held.pieces, piece] };
      else {
        if (held) yield held;
        held = { track, pts, duration: frame.samples, key: true, pieces: [piece] };
      }
      pts += frame.samples;
      cursor.position += frame.bytes;
    }
    if (held) yield held;
  }
  return { tracks: [track], samples };
}

export function readFlac(file: FilmFile, start: number, notify: Notify): Film {
  const { rate, entry, samples: total } = flacFormat(file.read(start, 42));
  const track: MediaTrack = { kind: 'audio', timescale: rate, entries: [entry] };
  function* samples(): Generator<Sample> {
    const cursor = new Cursor(file, start + 4, 2 ** 18);
    for (let last = false; !last;) {
      last = cursor.uint(1) >= 0x80;
      const size = cursor.uint(3);
      cursor.position += size;
    }
    // A frame does not say how long it is. It ends where a valid header has the next number.
    let [at, pts, frame] = [cursor.position, 0, flacFrame(cursor.peek(FLAC_HEADER_BYTES))];
    while (frame) {
      let next: typeof frame | undefined;
      const numbers = [frame.number + 1, frame.number + frame.samples];
      while (!next && cursor.position < file.size) {
        cursor.position++;
        const ahead = cursor.peek(SEARCH_BYTES);
        const sync = ahead.indexOf(0xff);
        cursor.position += sync < 0 ? Math.max(0, ahead.length - 1) : sync;
        const header = flacFrame(cursor.peek(FLAC_HEADER_BYTES));
        if (header && numbers.includes(header.number)) next = header;
      }
      yield {
        track,
        pts,
        duration: frame.samples,
        key: true,
        pieces: [{ at, length: cursor.position - at }],
      };
      [at, pts, frame] = [cursor.position, pts + frame.samples, next];
    }
    if (pts < total) notify(CUT_SHORT);
  }
  return { tracks: [track], length: total / rate || undefined, samples };
}
