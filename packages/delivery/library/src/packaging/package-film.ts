import { createHash } from 'node:crypto';
import type { MediaFile, Part } from '@rondocast/wire';
import type { Film, Notify } from '../films/film.js';
import type { FilmFile } from '../films/film-file.js';
import { textSegments } from '../subtitles/webvtt.js';
import { partsOf } from '../titles/parts.js';
import type { Description } from '../titles/title.js';
import type { ChosenTracks } from './choose.js';
import { cutsOf } from './cutter.js';
import { fragmentHeader, initSegment } from './fmp4.js';
import { isPacked, timestampTag } from './packed-audio.js';
import { encodeRecipe, follow, type Recipe, recipeOf } from './recipe.js';
import { renditionsOf } from './renditions.js';

/** Where a recipe was put: its offset and its length. */
export type Extent = readonly [at: number, length: number];

export interface Packaged {
  readonly description: Description;
  readonly parts: readonly Part[];
  /** For each file of the title. */
  readonly recipes: readonly Extent[];
}

export interface Packaging {
  readonly file: FilmFile;
  readonly film: Film;
  readonly choice: ChosenTracks;
  /** Whether each recipe holds its whole file, and so needs no film. */
  readonly copy: boolean;
  readonly append: (recipe: Buffer) => Extent;
  readonly notify: Notify;
}

/** Rounds a duration to whole microseconds, and to at least one. */
const rounded = (seconds: number): number => Math.max(1, Math.round(1e6 * seconds)) / 1e6;

/** Makes each file once, to learn its size and hash, and keeps only its recipe. */
function fileMaker({
  file,
  copy,
  append,
}: Packaging): (facts: Omit<MediaFile, 'bytes' | 'sha256'>, recipe: Recipe) => [MediaFile, Extent] {
  let buffer = Buffer.alloc(0);
  return (facts, recipe) => {
    const [hash, pieces] = [createHash('sha256'), [] as Buffer[]];
    let bytes = 0;
    const steps = follow(recipe, (piece) => {
      hash.update(piece);
      bytes += piece.length;
      if (copy) pieces.push(Buffer.from(piece));
    });
    for (let step = steps.next(); !step.done;) {
      const { start, end } = step.value;
      if (end - start > buffer.length) buffer = Buffer.allocUnsafe(2 * (end - start));
      step = steps.next(file.read(start, end - start, buffer));
    }
    const kept = copy ? recipeOf(Buffer.concat(pieces)) : recipe;
    return [{ ...facts, bytes, sha256: hash.digest('hex') }, append(encodeRecipe(kept))];
  };
}

/** Reads a film through once, and cuts it into the files of a title. */
export function packageFilm(packaging: Packaging): Packaged {
  const { film, choice, notify } = packaging;
  const { description, media, texts } = renditionsOf(choice);
  const make = fileMaker(packaging);
  const tracks = media.flatMap(({ holds }) => holds);
  const groups: [MediaFile, Extent][][] = [];
  /** The second at which each part starts, and then the one at which the last ends. */
  const bounds: number[] = [];
  /** How far each track's files reach. A stretch in which it has nothing is counted with its next file. */
  const reached = new Map<number, number>();
  let shift = 0;
  for (const cut of cutsOf(film.samples(new Set(tracks)), tracks, notify)) {
    const group: [MediaFile, Extent][] = [];
    if (bounds.length === 0) bounds.push(cut.start);
    shift = cut.shift;
    for (const { track, holds } of media) {
      const runs = holds.map((held) => cut.samples.get(held) ?? []);
      if (runs.every(({ length }) => length === 0)) continue;
      const duration = rounded(cut.end - (reached.get(track) ?? bounds[0]));
      if (isPacked(tracks)) {
        const tag = timestampTag(runs[0][0].pts / holds[0].timescale + shift);
        group.push(make({ track, container: 'mp3', duration }, recipeOf(tag, runs)));
      } else {
        if (!reached.has(track)) group.push(make({ track, container: 'mp4' }, recipeOf(initSegment(holds))));
        const header = fragmentHeader(bounds.length, runs, shift);
        group.push(make({ track, container: 'm4s', duration }, recipeOf(header, runs)));
      }
      reached.set(track, cut.end);
    }
    if (group.length === 0) continue;
    groups.push(group);
    bounds.push(cut.end);
  }
  if (!reached.has(0)) throw new RangeError('it has no frames');
  for (const { track, holds } of texts) {
    for (const { part, duration, text } of textSegments(holds.cues, bounds, shift)) {
      groups[part].push(
        make({ track, container: 'vtt', duration: rounded(duration) }, recipeOf(Buffer.from(text))),
      );
    }
  }
  const runs = groups.map((group, part) => ({
    duration: rounded(bounds[part + 1] - bounds[part]),
    files: group.map(([file]) => file),
  }));
  return { description, parts: partsOf(runs), recipes: groups.flat().map(([, extent]) => extent) };
}
