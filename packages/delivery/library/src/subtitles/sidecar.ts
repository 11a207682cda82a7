import { readFileSync, statSync } from 'node:fs';
import { basename, parse } from 'node:path';
import type { Labels, Notify, TextTrack } from '../films/film.js';
import { onDisk, readable } from '../paths.js';
import { unservedBy } from '../unservable.js';
import { parseCues } from './cues.js';
import { decodeSubtitles } from './encoding.js';
import { languageIn } from './languages.js';

const MOST_BYTES = 2 ** 26;
const FLAGS = /^(forced|foreign|default|sdh|cc|hi|\d+)$/i;

/** What the name says after that of the film, as in `Film.en.forced.srt`. */
function labelsOf(path: string, film: string): Labels {
  const [name, stem] = [path, film].map((file) => readable(parse(file).name));
  const rest = name.toLowerCase().startsWith(stem.toLowerCase()) ? name.slice(stem.length) : name;
  const words = rest.split(/[.\s()[\]]+|(?<=^\d*)[_-]/).filter((word) => /[^_-]/.test(word));
  // "hi" is Hindi, unless it follows a language and so means "hearing impaired".
  const spoken = words.find((word) => (!FLAGS.test(word) || word === 'hi') && languageIn(word));
  const others = words.filter((word) => word !== spoken);
  const has = (flag: RegExp): boolean => others.some((word) => flag.test(word));
  return {
    language: spoken && languageIn(spoken),
    name: others.filter((word) => !FLAGS.test(word)).join(' ') || undefined,
    forced: has(/^(forced|foreign)$/i),
    default: has(/^default$/i),
    captions: has(/^(sdh|cc|hi)$/i),
  };
}

/** Reads the subtitles in a file beside `film`. One that cannot be read is left out with a notice. */
export function readSidecar(path: string, film: string, notify: Notify): TextTrack[] {
  const name = readable(basename(path));
  const leaveOut = (reason: string): TextTrack[] => {
    notify(`The subtitles in ${name} are left out: ${reason}.`);
    return [];
  };
  if (!/\.(srt|vtt|ass|ssa)$/i.test(path))
    return leaveOut('only SRT, WebVTT and ASS are read. Convert them to SRT');
  const labels = labelsOf(path, film);
  let bytes: Buffer;
  try {
    const stats = statSync(onDisk(path));
    // Reading a named pipe would wait for ever.
    if (!stats.isFile()) return leaveOut('it is not a plain file');
    if (stats.size > MOST_BYTES) return leaveOut('the file is past the limit of 64 MB');
    bytes = readFileSync(onDisk(path));
  } catch (error) {
    return leaveOut(unservedBy(path, error).cause);
  }
  const { text, guess } = decodeSubtitles(bytes, labels.language);
  const cues = parseCues(text);
  if (cues.length === 0) return leaveOut('the file has no cues');
  if (guess)
    notify(
      `${name} is read as ${guess}. If that is wrong, save it as UTF-8, or put its language in its name.`,
    );
  return [{ ...labels, kind: 'text', cues }];
}
