import { boxesOf, typeOf } from '../../codecs/boxes.js';
import { videoCodec } from '../../codecs/describe.js';
import type { FilmTrack, Labels } from '../film.js';
import { codecName, pcmBytes, plainAudioEntry, plainVideoEntry } from './entries.js';
import { fragmentSamples } from './fragments.js';
import { sampleCount, tableSamples } from './tables.js';
import type { Box, Mp4Sample } from './tree.js';

/** Coarser clocks are multiplied up, so that tracks can be moved against each other by less than a frame. */
const LEAST_TIMESCALE = 8000;
/** The languages of QuickTime's own codes, from code 0. Rarer ones are left out. */
const MACINTOSH_LANGUAGES =
  'en fr de it nl sv es da pt no he ja ar fi el is mt tr hr zh ur hi th ko lt pl hu et lv se fo fa ru zh'.split(
    ' ',
  );

export interface Mp4Track {
  readonly track: FilmTrack;
  readonly box: Box;
  /** The type of its first sample entry. */
  readonly format: string;
  /** The file's own ticks a second. */
  readonly timescale: number;
  listed(): Iterable<Mp4Sample>;
}

/** The timescale and duration in an `mvhd` or `mdhd` box, and what follows them. */
export function clockOf(header: Buffer): { timescale: number; duration: number; rest: Buffer } {
  const wide = header[0] === 1;
  const timescale = header.readUInt32BE(wide ? 20 : 12);
  if (timescale === 0) throw new RangeError('a clock has no ticks');
  const duration = wide ? Number(header.readBigUInt64BE(24)) : header.readUInt32BE(16);
  return { timescale, duration, rest: header.subarray(wide ? 32 : 20) };
}

const textOf = (bytes: Buffer | undefined): string | undefined =>
  bytes?.toString().replaceAll('\0', '').trim() || undefined;

function labelsOf(trak: Box, languageCode: number): Labels {
  const letters = String.fromCharCode(...[10, 5, 0].map((shift) => 0x60 + ((languageCode >> shift) & 31)));
  const short = languageCode < 0x400 ? MACINTOSH_LANGUAGES.at(languageCode) : letters;
  const handler = textOf(trak.get('mdia', 'hdlr').content().subarray(24));
  // Most writers put their own name where a track's name may be.
  const isStock = /handler|media|produced|gpac|l-smash|bento|mainconcept|^.?(apple|sound|audio|video)|[#@]/i;
  const roles = Array.from(trak.find('udta')?.children('kind') ?? [], (kind) =>
    kind.content().toString(),
  ).join();
  return {
    language: textOf(trak.find('mdia', 'elng')?.content().subarray(4)) ?? short,
    name: textOf(trak.find('udta', 'name')?.content()) ?? (isStock.test(handler ?? '') ? undefined : handler),
    default: (trak.get('tkhd').content()[3] & 1) === 1,
    forced: roles.includes('forced-subtitle'),
    captions: roles.includes('caption'),
  };
}

function idOf(trak: Box): number {
  const header = trak.get('tkhd').content();
  return header.readUInt32BE(header[0] === 1 ? 20 : 12);
}

function readTrack(root: Box, movie: Box, trak: Box): Mp4Track | undefined {
  const handler = trak.find('mdia', 'hdlr')?.content().toString('latin1', 8, 12) ?? '';
  const tables = trak.find('mdia', 'minf', 'stbl');
  if (!tables || !/^(vide|soun|text|sbtl|subt|subp|clcp)$/.test(handler)) return undefined;
  const entries = boxesOf(tables.get('stsd').content().subarray(8));
  if (entries.length === 0) return undefined;
  const fragmented = movie.find('mvex') !== undefined;
  function* listed(tables: Box): Generator<Mp4Sample> {
    let end = 0;
    for (const sample of tableSamples(tables, handler === 'soun' ? pcmBytes(entries[0]) : undefined)) {
      yield sample;
      end = sample.dts + sample.duration;
    }
    if (fragmented) yield* fragmentSamples(root, movie, idOf(trak), end);
  }
  const [first, second] = listed(tables) as Iterable<Mp4Sample | undefined>;
  if (!first && sampleCount(tables) === 0) return undefined;

  const { timescale, rest } = clockOf(trak.get('mdia', 'mdhd').content());
  const [labels, format] = [labelsOf(trak, rest.readUInt16BE(0)), typeOf(entries[0])];
  const media = { ...labels, timescale: timescale * Math.ceil(LEAST_TIMESCALE / timescale) };
  const unsupported = { ...labels, kind: 'unsupported', codec: codecName(entries[0]) } as const;
  let track: FilmTrack;
  if (handler === 'soun') {
    const plain = (): Buffer[] => entries.map((entry) => plainAudioEntry(entry, timescale));
    track = /^(enca|drms)$/.test(format)
      ? { ...unsupported, holds: 'audio' }
      : { ...media, kind: 'audio', entries: plain() };
  } else if (handler !== 'vide') {
    const isText = /^(tx3g|text|wvtt)$/.test(format);
    track = isText ? { ...labels, kind: 'text', cues: [] } : { ...unsupported, holds: 'subtitles' };
  } else if (!second) track = { ...unsupported, holds: 'still' };
  else if (!entries.every(videoCodec)) track = { ...unsupported, holds: 'video' };
  else {
    const matrix = trak.get('tkhd').content().subarray(-44, -8);
    track = { ...media, kind: 'video', entries: entries.map(plainVideoEntry), matrix };
  }
  return { track, box: trak, format, timescale, listed: () => listed(tables) };
}

/** The tracks of picture, sound and subtitles. Empty ones, chapters, time codes and the like are passed over. */
export function readTracks(root: Box, movie: Box): Mp4Track[] {
  const traks = [...movie.children('trak')];
  const chapters = traks.flatMap((trak) => {
    const ids = trak.find('tref', 'chap')?.content() ?? Buffer.alloc(0);
    return Array.from({ length: ids.length >> 2 }, (_, index) => ids.readUInt32BE(4 * index));
  });
  return traks
    .filter((trak) => !chapters.includes(idOf(trak)))
    .flatMap((trak) => readTrack(root, movie, trak) ?? []);
}
