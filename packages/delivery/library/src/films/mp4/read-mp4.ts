import { boxesOf, contentOf, typeOf } from '../../codecs/boxes.js';
import { cueText, plainCueText } from '../../subtitles/cues.js';
import { UnservableError } from '../../unservable.js';
import { CUT_SHORT, type Film, type MediaTrack, type Notify, type Sample, type TextTrack } from '../film.js';
import type { FilmFile } from '../film-file.js';
import { readTrim, type Trim } from './edits.js';
import { clockOf, type Mp4Track, readTracks } from './tracks.js';
import { Box } from './tree.js';

const MOST_CUE_BYTES = 2 ** 16;

function* mediaSamples(source: Mp4Track, track: MediaTrack, trim: Trim, notify: Notify): Generator<Sample> {
  const scale = track.timescale / source.timescale;
  const [shift, end] = [Math.round(trim.shift * track.timescale), trim.end * track.timescale];
  // A picture past the end is still needed if one before the end is decoded after it.
  const late: Sample[] = [];
  for (const { pts, duration, key, at, length, entry } of source.listed()) {
    if (at + length > source.box.file.size) return notify(CUT_SHORT);
    if (length === 0) continue;
    const sample = {
      track,
      pts: pts * scale + shift,
      duration: duration * scale,
      key,
      pieces: [{ at, length }],
      entry,
    };
    if (sample.pts < end) {
      if (late.length > 0) yield* late.splice(0);
      yield sample;
    } else if (late.push(sample) > 32) return;
  }
}

function textsIn(sample: Buffer, format: string): string[] {
  if (format === 'wvtt') {
    const cues = boxesOf(sample).filter((whole) => typeOf(whole) === 'vttc');
    return cues.map((cue) => cueText(contentOf(boxesOf(cue.subarray(8)), 'payl')?.toString() ?? ''));
  }
  const text = sample.subarray(2, 2 + (sample.length >= 2 ? sample.readUInt16BE() : 0));
  return [plainCueText(new TextDecoder(text[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(text))];
}

function readCues(source: Mp4Track, { cues }: TextTrack, { shift }: Trim): void {
  for (const { pts, duration, at, length } of source.listed()) {
    const [start, end] = [pts, pts + duration].map((ticks) => ticks / source.timescale + shift);
    const texts = textsIn(source.box.file.read(at, Math.min(length, MOST_CUE_BYTES)), source.format);
    cues.push(...texts.map((text) => ({ start, end, text })));
  }
}

/** Merges the tracks by time, however the file lays them out. */
function* mergeByTime(tracks: Iterator<Sample, void>[]): Generator<Sample> {
  const heads = tracks.map((samples) => samples.next().value ?? undefined);
  const timeOf = (sample: Sample | undefined): number =>
    sample ? sample.pts / sample.track.timescale : Infinity;
  for (;;) {
    let first = 0;
    for (let index = 1; index < heads.length; index++)
      if (timeOf(heads[index]) < timeOf(heads[first])) first = index;
    const sample = heads[first];
    if (!sample) return;
    yield sample;
    heads[first] = tracks[first].next().value ?? undefined;
  }
}

/** MP4 and QuickTime, whole or in fragments. */
export function readMp4(file: FilmFile, notify: Notify): Film {
  const root = new Box(file);
  const movie = root.find('moov');
  if (!movie || movie.end > file.size) {
    const cause = 'its index (the moov box) is missing, as when a copy or a recording was cut short';
    // Without the index, ffmpeg can save nothing either.
    throw new UnservableError(
      file.path,
      `cannot be read as a video: ${cause}`,
      'Copy it again from its source.',
    );
  }
  const clock = clockOf(movie.get('mvhd').content());
  const fragmented = movie.find('mvex') !== undefined;
  const sources = readTracks(root, movie);
  return {
    tracks: sources.map(({ track }) => track),
    length: fragmented ? undefined : clock.duration / clock.timescale,
    samples(wanted) {
      for (const { type, end } of root.children())
        if (end > file.size && /^(moof|mdat)$/.test(type)) notify(CUT_SHORT);
      const tracks = sources.flatMap((source) => {
        const { track } = source;
        const trim = readTrim(source.box, source.timescale, clock.timescale);
        if (track.kind === 'text') readCues(source, track, trim);
        if (track.kind === 'text' || track.kind === 'unsupported' || !wanted.has(track)) return [];
        if (trim.isComplex) {
          notify(
            'Its edit list has several cuts or speeds, which HLS cannot follow. It is served uncut. Export it from the editor to apply them.',
          );
        }
        return [mediaSamples(source, track, fragmented ? { ...trim, end: Infinity } : trim, notify)];
      });
      return mergeByTime(tracks);
    },
  };
}
