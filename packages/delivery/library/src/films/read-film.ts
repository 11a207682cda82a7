import { conversion, UnservableError } from '../unservable.js';
import type { Film, Notify } from './film.js';
import type { FilmFile } from './film-file.js';
import { readMatroska } from './matroska/read-matroska.js';
import { readMp4 } from './mp4/read-mp4.js';
import { afterTags, readFlac, readFrames } from './sound/frames.js';
import { readOgg } from './sound/ogg.js';
import { readWave } from './sound/wave.js';
import { strideOf } from './ts/packets.js';
import { readTs } from './ts/read-ts.js';

const UNREAD: [signature: RegExp, name: string][] = [
  [/^RIFF.{4}AVI /s, 'AVI'],
  [/^FLV/, 'FLV'],
  [/^\0\0\p{Cc}[\xba\xb3]/u, 'an MPEG program stream'],
  [/^0&\xb2u/, 'Windows Media'],
  [/^\.RMF/, 'RealMedia'],
  [/^FORM.{4}AIF/s, 'AIFF'],
  [/^\p{Cc}\p{Cc}\+4/u, 'MXF'],
];

/** Reads a film's headers. Its first bytes say what it is, whatever its name. */
export function readFilm(file: FilmFile, notify: Notify): Film {
  const start = afterTags(file);
  const head = file.read(start, 4096);
  const text = head.toString('latin1', 0, 12);
  if (/^.{4}(ftyp|styp|moov|moof|mdat|free|skip|wide|pnot)/s.test(text)) return readMp4(file, notify);
  if (text.startsWith('\x1a\x45\xdf\xa3')) return readMatroska(file, notify);
  if (text.startsWith('fLaC')) return readFlac(file, start, notify);
  if (text.startsWith('OggS')) return readOgg(file, notify);
  if (/^RIFF.{4}WAVE/s.test(text)) return readWave(file, notify);
  const other = UNREAD.find(([signature]) => signature.test(text))?.[1];
  if (other)
    throw new UnservableError(file.path, `is ${other}, which is not read`, conversion(file.path, 'picture'));
  const stride = strideOf(head);
  const film = stride ? readTs(file, stride, notify) : readFrames(file, start);
  if (film) return film;
  if (file.size === 0)
    throw new UnservableError(file.path, 'cannot be read as a video: it is empty', 'Copy it again.');
  const cause = 'cannot be read as a video: its format is unknown';
  throw new UnservableError(file.path, cause, conversion(file.path, 'picture'));
}
