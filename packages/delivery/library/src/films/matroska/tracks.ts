import { inflateSync } from 'node:zlib';
import { assCueText, cueText } from '../../subtitles/cues.js';
import type { FilmTrack, Labels, MediaTrack, Piece, Sample } from '../film.js';
import { Cursor, type FilmFile } from '../film-file.js';
import { SoundClock } from '../sound-clock.js';
import { matroskaSound, type Sound } from './audio.js';
import type { Block } from './blocks.js';
import { type Element, ID } from './ebml.js';
import { matroskaVideoEntry, rotationMatrix } from './video.js';

const VIDEO_TIMESCALE = 90_000;
const HEAD_BYTES = 32;
const MOST_CUE_BYTES = 2 ** 20;
/** How long a subtitle is shown if its block gives no duration. */
const CUE_SECONDS = 3;
const [ZLIB, HEADER_STRIPPING] = [0, 3];
const KINDS: Partial<Record<number, 'video' | 'audio' | 'subtitles'>> = {
  1: 'video',
  2: 'audio',
  17: 'subtitles',
};
const NAMES: Partial<Record<string, string>> = {
  V_MPEG1: 'MPEG-1',
  V_MPEG2: 'MPEG-2',
  'V_MPEG4/ISO/ASP': 'MPEG-4 Part 2',
  'V_MS/VFW/FOURCC': 'a Video for Windows codec',
  A_TRUEHD: 'TrueHD',
  'S_HDMV/PGS': 'PGS',
  S_VOBSUB: 'VobSub',
};
const TEXTS: [codec: RegExp, read: (text: string) => string][] = [
  [/^S_TEXT\/(UTF8|ASCII|WEBVTT)/, cueText],
  [/^S_(TEXT\/)?(ASS|SSA)/, (text) => assCueText(text.split(',').slice(8).join())],
  // The cue's name and its settings come first, each on a line.
  [/^D_WEBVTT/, (text) => cueText(text.split('\n').slice(2).join('\n'))],
];

/** A track, with the functions that turn its blocks into samples. */
export interface MatroskaTrack {
  readonly track: FilmTrack;
  take?(block: Block): Sample[];
  /** The samples that it has held back. */
  flush?(): Sample[];
}

export interface MatroskaFile {
  readonly file: FilmFile;
  /** Seconds in one unit of a block's time. */
  readonly unit: number;
  firstBlock(track: number): Block | undefined;
}

function labelsOf(entry: Element): Labels {
  return {
    language: entry.text(ID.languageBcp47) ?? entry.text(ID.language) ?? 'eng',
    name: entry.text(ID.name),
    default: entry.uint(ID.flagDefault) !== 0,
    forced: entry.uint(ID.flagForced) === 1,
    captions: entry.uint(ID.flagHearingImpaired) === 1,
  };
}

type Frame = Block['frames'][number];

/** How one track's blocks are read. */
interface Frames {
  /** Seconds. */
  timeOf(block: Block): number;
  piecesOf(frame: Frame): Piece[];
  headOf(frame: Frame): Buffer;
}

function soundTrack(track: MediaTrack, { rate, samples }: Sound, frames: Frames): MatroskaTrack {
  const clock = new SoundClock(rate);
  const sampleOf = (frame: Frame, pts: number, duration: number): Sample => ({
    track,
    pts: Math.round(pts),
    duration: Math.round(duration),
    key: true,
    pieces: frames.piecesOf(frame),
  });
  let duration = 0;
  if (samples) {
    const take = (block: Block): Sample[] =>
      block.frames.map((frame, index) => {
        duration = samples(() => frames.headOf(frame), frame.length) || duration;
        return sampleOf(
          frame,
          clock.place(index === 0 ? frames.timeOf(block) * rate : undefined, duration),
          duration,
        );
      });
    return { track, take };
  }
  // The frames of a block share the time until the next block evenly.
  let held: Block | undefined;
  const take = (next?: Block): Sample[] => {
    const block = held;
    held = next;
    if (!block) return [];
    const start = frames.timeOf(block) * rate;
    if (next) duration = (frames.timeOf(next) * rate - start) / block.frames.length;
    return block.frames.map((frame, index) => sampleOf(frame, start + index * duration, duration));
  };
  return { track, take, flush: take };
}

/** Returns `undefined` for a track that is neither picture, sound nor subtitles. */
export function readTrack(entry: Element, source: MatroskaFile): MatroskaTrack | undefined {
  const { file, unit } = source;
  const [holds, codec = '', labels] = [
    KINDS[entry.uint(ID.trackType) ?? 0],
    entry.text(ID.codec),
    labelsOf(entry),
  ];
  if (!holds) return undefined;
  const unsupported = (name = NAMES[codec] ?? codec.slice(2)): MatroskaTrack => ({
    track: { ...labels, kind: 'unsupported', holds, codec: name },
  });
  const encoding = entry.child(ID.encodings).child(ID.encoding);
  if (encoding.bytes(ID.encryption)) return unsupported('encrypted (DRM)');
  const compression = encoding.child(ID.compression);
  const algorithm = encoding.bytes(ID.compression) && (compression.uint(ID.compressionAlgorithm) ?? ZLIB);
  const stripped =
    algorithm === HEADER_STRIPPING ? [compression.bytes(ID.compressionSettings) ?? Buffer.alloc(0)] : [];
  const cursor = new Cursor(file, 0, 2 ** 12);
  const delay = (entry.uint(ID.codecDelay) ?? 0) / 1e9;
  const frames: Frames = {
    timeOf: ({ time }) => time * unit - delay,
    piecesOf: (frame) => [...stripped, frame],
    headOf({ at, length }) {
      cursor.position = at;
      return Buffer.concat([...stripped, cursor.peek(Math.min(length, HEAD_BYTES))]);
    },
  };

  if (holds === 'subtitles') {
    const read = TEXTS.find(([pattern]) => pattern.test(codec))?.[1];
    if (!read) return unsupported();
    const track: FilmTrack = { ...labels, kind: 'text', cues: [] };
    const take = (block: Block): Sample[] => {
      const [{ at, length }] = block.frames;
      const stored = Buffer.concat([...stripped, file.read(at, Math.min(length, MOST_CUE_BYTES))]);
      const bytes = algorithm === ZLIB ? inflateSync(stored, { maxOutputLength: MOST_CUE_BYTES }) : stored;
      const start = frames.timeOf(block);
      track.cues.push({
        start,
        end: start + ((block.duration ?? 0) * unit || CUE_SECONDS),
        text: read(bytes.toString()),
      });
      return [];
    };
    return { track, take };
  }
  if (algorithm !== undefined && algorithm !== HEADER_STRIPPING)
    return unsupported('compressed by the container');
  const firstFrame = (): Buffer | undefined => {
    const block = source.firstBlock(entry.uint(ID.trackNumber) ?? 0);
    return block && frames.headOf(block.frames[0]);
  };
  if (holds === 'audio') {
    const sound = matroskaSound(entry, firstFrame);
    if (!sound) return unsupported();
    return soundTrack(
      { ...labels, kind: 'audio', timescale: sound.rate, entries: [sound.entry] },
      sound,
      frames,
    );
  }
  const described = matroskaVideoEntry(entry, firstFrame);
  if (!described) return unsupported();
  const matrix = rotationMatrix(entry);
  const track: MediaTrack = {
    ...labels,
    kind: 'video',
    timescale: VIDEO_TIMESCALE,
    entries: [described],
    matrix,
  };
  const duration = Math.round(((entry.uint(ID.defaultDuration) ?? 0) / 1e9) * VIDEO_TIMESCALE);
  const take = (block: Block): Sample[] =>
    block.frames.map((frame, index) => {
      const pts = Math.round(frames.timeOf(block) * VIDEO_TIMESCALE) + index * duration;
      return { track, pts, duration, key: block.key && index === 0, pieces: frames.piecesOf(frame) };
    });
  return { track, take };
}
