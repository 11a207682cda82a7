import { firstFrames, type Frames, InputError, type Video } from '@rondocast/model';
import { syntheticFilm } from '@rondocast/trace';
import { range } from '../numbers.js';

/** A variable-rate video for the thesis's figures. */
export interface Title {
  /** What charts and notices call it. */
  readonly name: string;
  /** It is left out unless it has the sizes of at least 1,000 frames. */
  readonly video: Video;
}

/** The thesis has ten titles of 40,000 frames, at 25 a second. */
export const THESIS_TITLES = { count: 10, frames: 40_000, fps: 25 } as const;

/** The finest envelope of the admission figures has this many steps. */
const FEWEST_FRAMES = 1000;

type Traced = Title & { readonly frames: Frames };

const fingerprint = ({ frames }: Traced): string => `${frames.bits.length} ${frames.cumulativeBits.at(-1)}`;

function commonestRate(titles: readonly Traced[]): number {
  const count = (fps: number): number => titles.filter(({ frames }) => frames.fps === fps).length;
  return titles
    .map(({ frames }) => frames.fps)
    .reduce((best, fps) => (count(fps) > count(best) ? fps : best));
}

/**
 * Titles that suit the thesis's method: long enough, of one frame rate, each film once, at most ten, and cut to
 * its length. A notice names all that are left out.
 */
export function chooseHotSet(traces: readonly Title[]): { titles: Title[]; notices: string[] } {
  const notices: string[] = [];
  const keep = <Item extends Title>(
    items: readonly Item[],
    why: string,
    test: (item: Item, index: number) => boolean,
  ): Item[] => {
    const kept = items.filter(test);
    const dropped = items.filter((item) => !kept.includes(item)).map(({ name }) => name);
    if (dropped.length > 0) notices.push(`Left out ${dropped.join(', ')}: ${why}.`);
    return kept;
  };
  const long = keep(
    traces,
    `fewer than ${FEWEST_FRAMES} frames`,
    ({ video }) => (video.frames?.bits.length ?? 0) >= FEWEST_FRAMES && video.bitsPerSecond > 0,
  ).map((title) => ({ ...title, frames: title.video.frames as Frames }));
  if (long.length === 0)
    throw new InputError(`the thesis's figures need a trace of ${FEWEST_FRAMES} frames or more`);
  const fps = commonestRate(long);
  const sameRate = keep(
    long,
    `not at ${Number(fps.toFixed(3))} frames a second, as most are`,
    ({ frames }) => frames.fps === fps,
  );
  // Libraries often hold a film twice, in coding and in display order. The copy that marks key frames says more.
  const distinct = keep(sameRate, 'the same frames as another trace', (title) => {
    const copies = sameRate.filter((other) => fingerprint(other) === fingerprint(title));
    return title === (copies.find(({ frames }) => frames.keys) ?? copies[0]);
  });
  const { count, frames, fps: thesisFps } = THESIS_TITLES;
  const longest = Math.max(FEWEST_FRAMES, Math.floor(frames * Math.min(1, fps / thesisFps)));
  const titles = keep(distinct, `the thesis has only ${count} titles`, (_, index) => index < count);
  return { titles: titles.map(({ name, video }) => ({ name, video: firstFrames(video, longest) })), notices };
}

/** Generated films of the thesis's length, at 0.6 to 1.5 Mb/s. */
export function syntheticTitles(seed: number): Title[] {
  const { count, frames, fps } = THESIS_TITLES;
  return range(1, count).map((title) => ({
    name: `synthetic ${title}`,
    video: syntheticFilm({ frames, fps, bitsPerSecond: 5e5 + 1e5 * title, seed: seed * count + title }),
  }));
}

/** Says in a chart which titles it is of. */
export const describeTitles = (titles: readonly Title[]): string =>
  titles.length <= 3
    ? titles.map(({ name }) => name).join(', ')
    : `${titles.length} titles, from ${titles[0].name} to ${titles[titles.length - 1].name}`;
