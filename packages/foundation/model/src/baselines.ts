import { firstIndex, Heap } from '@rondocast/core';
import { CopyGrid } from './copy-grid.js';
import type { Demand } from './demand.js';
import { LatestCopies, type Need } from './latest-copies.js';
import { type AskedStretch, stretchesOf } from './stretches.js';

/** What the viewings of one title cost at worst and at best, in media seconds. */
export interface Baseline {
  /** The distinct media that each viewing plays: plain HTTP, with a cache in the player. */
  readonly unicastSeconds: number;
  /** No schedule that serves every viewing within the wait sends less, even knowing them all in advance. */
  readonly boundSeconds: number;
  /** The part of `unicastSeconds` that is sent within the given span. */
  readonly unicastSecondsInSpan: number;
  /** The part of `boundSeconds` that is sent within the given span. */
  readonly boundSecondsInSpan: number;
}

/** What the baselines need to know of a title. */
interface TitleTiming {
  /** Seconds of media. */
  readonly length: number;
  /** The longest wait allowed, in seconds. */
  readonly wait: number;
}

/** The clock times between which sending is measured. */
type Span = readonly [start: number, end: number];

/** Adds up media whose second x is sent at the time `offset` + x. */
class Tally {
  total = 0;
  inSpan = 0;
  readonly #span: Span;

  constructor(span: Span) {
    this.#span = span;
  }

  readonly add = (from: number, to: number, offset: number): void => {
    this.total += to - from;
    this.inSpan += Math.max(0, Math.min(to, this.#span[1] - offset) - Math.max(from, this.#span[0] - offset));
  };
}

/**
 * The parts of the media that a viewing plays, each with the time at which it would first play with no wait.
 */
function firstNeeds(stretches: readonly AskedStretch[], length: number): Need[] {
  const since = stretches[0].asked;
  const needs: Need[] = [];
  for (const { asked, from, until } of stretches) {
    const to = Math.min(length, from + (until - asked));
    let index = firstIndex(needs.length, (other) => needs[other].to > from);
    for (let position = from; position < to; position = needs[index++].to) {
      const gapEnd = Math.min(to, needs.at(index)?.from ?? Infinity);
      if (gapEnd > position)
        needs.splice(index, 0, { since, from: position, to: gapEnd, offset: asked - from });
    }
  }
  return needs;
}

function baselineOf(unicast: Tally, bound: Pick<Tally, 'total' | 'inSpan'>): Baseline {
  return {
    unicastSeconds: unicast.total,
    boundSeconds: bound.total,
    unicastSecondsInSpan: unicast.inSpan,
    boundSecondsInSpan: bound.inSpan,
  };
}

/**
 * With more requests than this, the exact bound takes longer than the simulation itself. If every viewer
 * watches from start to end, it is then estimated on a grid.
 */
const MOST_EXACT_REQUESTS = 2000;
const GRID_CELLS = 2048;

function baselinesOnGrid({ arrivals }: Demand, titles: readonly TitleTiming[], span: Span): Baseline[] {
  const unicast = titles.map(() => new Tally(span));
  const grids = titles.map((title) => new CopyGrid(title, GRID_CELLS, span));
  for (const { time, title } of arrivals) {
    unicast[title].add(0, titles[title].length, time);
    grids[title].request(time);
  }
  return grids.map((grid, title) => baselineOf(unicast[title], grid));
}

/**
 * The unicast cost and the lower bound of these very viewings, for each title.
 *
 * Every viewing that plays a position has a window for it, from its own start until the position is first due.
 * The bound sends the position at the earliest end among the windows that are still open, and repeats. It is
 * exact, except that for thousands of viewers it may be low: by up to 0.1% for real viewers, and by about 0.2%
 * for the papers' viewer. Memory follows the viewers now watching.
 */
export function baselines(
  demand: Demand,
  titles: readonly TitleTiming[],
  span: Span = [0, Infinity],
): Baseline[] {
  const requests = demand.duration * demand.rates.reduce((sum, rate) => sum + rate, 0);
  if (!demand.realViewers && requests > MOST_EXACT_REQUESTS) return baselinesOnGrid(demand, titles, span);
  const states = titles.map(({ length }) => {
    const [unicast, bound] = [new Tally(span), new Tally(span)];
    return { unicast, bound, copies: new LatestCopies(length, bound.add), queue: new Heap<Need>() };
  });
  for (const arrival of demand.arrivals) {
    const { length, wait } = titles[arrival.title];
    const { unicast, copies, queue } = states[arrival.title];
    for (const { since, from, to, offset } of firstNeeds(stretchesOf(arrival, length), length)) {
      unicast.add(from, to, offset);
      queue.push(offset + wait, { since, from, to, offset: offset + wait });
    }
    // Needs must be met in order of offset. A real viewer who arrives later can have an offset up to one
    // video length earlier, by starting near the end, so needs are held back for that long.
    const settled = arrival.time + wait - (demand.realViewers ? length : 0);
    while (queue.leastKey <= settled) copies.meet(queue.pop());
  }
  return states.map(({ unicast, bound, copies, queue }) => {
    while (queue.size > 0) copies.meet(queue.pop());
    return baselineOf(unicast, bound);
  });
}
