import {
  INPUT_LIMITS,
  requiredWait,
  type Setting,
  TIME_TOLERANCE,
  tooManySegments,
  UnfitError,
} from '@rondocast/model';
import { type Loop, MOST_CHANNELS } from './loop.js';
import { type Floor, floorsOf, type Series } from './series.js';

export interface TowerOptions {
  readonly channels: number;
  readonly width: number;
}

/** A series cut to size for one video. */
export interface Tower extends TowerOptions {
  readonly floors: readonly Floor[];
  readonly slots: number;
  /** Seconds in a slot, which is the longest wait. */
  readonly slot: number;
  /** Seconds that a viewer holds at most. */
  readonly buffer: number;
}

export function loopsOf({ floors, slot }: Tower, length: number): Loop[] {
  return floors.map(({ first, size, start }) => ({
    from: first * slot,
    to: Math.min(length, (first + size) * slot),
    period: size * slot,
    phase: start * slot,
  }));
}

/** The towers of one channel, two and so on, until one would pass a limit. All share one growing list of floors. */
export function* towersOf(series: Series, length: number, width: number): Generator<Tower> {
  const floors: Floor[] = [];
  for (const floor of floorsOf(series, width)) {
    const slots = floor.first + floor.size;
    const channels = floors.push(floor);
    if (channels > MOST_CHANNELS || slots > INPUT_LIMITS.segments) return;
    const slot = length / slots;
    yield {
      channels,
      width: floor.size,
      floors,
      slots,
      slot,
      buffer: (floor.size - 1) * slot,
    };
  }
}

/** Adds channels until the tower is `enough`. Gives nothing if it would pass a limit first. */
function build(
  series: Series,
  length: number,
  width: number,
  enough: (tower: Tower) => boolean,
): Tower | undefined {
  for (const tower of towersOf(series, length, width)) if (enough(tower)) return tower;
  return undefined;
}

/** The sizes in a series, smallest first. */
export function widthsOf(series: Series): number[] {
  const widths = new Set<number>();
  for (let channel = 0; series.size(channel) <= INPUT_LIMITS.segments; channel++)
    widths.add(series.size(channel));
  return [...widths];
}

/**
 * The fewest channels that meet the wait, and on them the widest segments that the viewer can take, which give
 * the shortest wait. A viewer with one channel can only take a width of 1.
 */
export function chooseTower(series: Series, setting: Setting, given: Partial<TowerOptions>): Tower {
  const { video, limits, shortestSegment } = setting;
  const { clientChannels = Infinity, clientBuffer = Infinity } = limits;
  const wait = given.channels === undefined ? requiredWait(setting) : Infinity;
  if (wait === 0) throw new UnfitError('viewers wait for a slot to begin, so it cannot start instantly');
  if (video.length / wait > INPUT_LIMITS.segments) throw tooManySegments();
  const holdable = ({ buffer }: Tower): boolean => buffer <= clientBuffer + TIME_TOLERANCE / 10;
  const enough = (tower: Tower): boolean =>
    given.channels === undefined
      ? tower.slot <= wait + TIME_TOLERANCE / 10 && holdable(tower)
      : tower.channels === given.channels;
  const narrow = clientChannels < 2 ? 1 : undefined;

  if (given.channels !== undefined && (given.width !== undefined || (!narrow && clientBuffer === Infinity))) {
    const tower = build(series, video.length, given.width ?? Infinity, enough);
    if (!tower) throw tooManySegments();
    return tower;
  }
  const fixed = given.width ?? narrow;
  const [best] = (fixed === undefined ? widthsOf(series) : [fixed])
    .flatMap((width) => build(series, video.length, width, enough) ?? [])
    .filter(
      (tower) =>
        holdable(tower) &&
        (given.channels !== undefined || tower.channels === 1 || tower.slot >= shortestSegment),
    )
    .sort((a, b) => a.channels - b.channels || b.slots - a.slots) as (Tower | undefined)[];
  if (best) return best;
  throw new UnfitError(
    `the wait needs more than ${MOST_CHANNELS} channels, or segments too short for the network`,
  );
}
