import { createRandom, type Random } from '@rondocast/core';
import { type Action, type Arrival, type Demand, InputError } from '@rondocast/model';
import { requireAboveZero } from './require.js';

/** `whole` viewers watch from start to end. `typical` ones resume, jump, pause and mostly leave early. */
export type Habits = 'whole' | 'typical';

/** What {@link withHabits} needs to know. */
export interface HabitsOptions {
  /** How the viewers watch. */
  readonly habits: Habits;
  /** Seconds, for each title of the demand. */
  readonly lengths: readonly number[];
  /** Default 1. The demand's own seed may be used again: the habits are independent of its arrivals. */
  readonly seed?: number;
}

const MINUTE = 60;
/** The share of viewers who have left after playing this long, evenly in between. The rest watch to the end. */
const LEFT_BY = [
  { share: 0, seconds: 0 },
  { share: 0.37, seconds: 5 * MINUTE },
  { share: 0.53, seconds: 10 * MINUTE },
  { share: 0.7, seconds: 25 * MINUTE },
  { share: 0.8, seconds: 90 * MINUTE },
];
const RESUME_SHARE = 0.2;
/** Viewers resume within this part of the video, since nobody comes back for the credits. */
const RESUME_RANGE = 0.9;
const MEAN_PLAY_BETWEEN_EVENTS = 15 * MINUTE;
const PAUSE_SHARE = 0.25;
const MEAN_PAUSE = 2 * MINUTE;
const FORWARD_SHARE = 0.75;
const MEAN_JUMP_FORWARD = 5 * MINUTE;
const MEAN_JUMP_BACK = 90;
/** Arrival times and titles are drawn from streams 0 and 1 of the same seed. */
const RANDOM_STREAM = 2;

/**
 * The same requests, made by viewers with the given habits. Typical habits are illustrative: the shares are
 * rounded from published studies of commercial services. Each typical viewing ends with a `stop`.
 */
export function withHabits(demand: Demand, { habits, lengths, seed = 1 }: HabitsOptions): Demand {
  if (habits === 'whole') return demand;
  if (habits !== 'typical') throw new InputError(`habits must be whole or typical, not ${String(habits)}`);
  if (demand.realViewers) {
    throw new InputError('this demand already says what each viewer did, so it cannot be given habits');
  }
  demand.rates.forEach((_, title) => requireAboveZero(`the length of title ${title}`, lengths[title]));
  return {
    ...demand,
    arrivals: {
      *[Symbol.iterator]() {
        const random = createRandom(seed, RANDOM_STREAM);
        for (const arrival of demand.arrivals) yield typicalViewing(arrival, lengths[arrival.title], random);
      },
    },
    realViewers: true,
  };
}

function typicalViewing(arrival: Arrival, length: number, random: Random): Arrival {
  const from = random.uniform() < RESUME_SHARE ? random.uniform() * RESUME_RANGE * length : 0;
  const actions: Action[] = [];
  let { time } = arrival;
  let position = from;
  let playLeft = timeWatched(random.uniform());
  while (position < length) {
    const untilEvent = random.exponential(1 / MEAN_PLAY_BETWEEN_EVENTS);
    const untilLeaving = Math.min(playLeft, length - position);
    if (untilLeaving <= untilEvent) {
      time += untilLeaving;
      break;
    }
    time += untilEvent;
    position += untilEvent;
    playLeft -= untilEvent;
    if (random.uniform() < PAUSE_SHARE) {
      actions.push({ time, kind: 'pause' });
      time += random.exponential(1 / MEAN_PAUSE);
    } else if (random.uniform() < FORWARD_SHARE) {
      position += random.exponential(1 / MEAN_JUMP_FORWARD);
    } else {
      position = Math.max(0, position - random.exponential(1 / MEAN_JUMP_BACK));
    }
    if (position < length) actions.push({ time, kind: 'play', position });
  }
  actions.push({ time, kind: 'stop' });
  return { time: arrival.time, title: arrival.title, from, actions };
}

/** The seconds of play after which `share` of the viewers have left. */
function timeWatched(share: number): number {
  const next = LEFT_BY.findIndex((point) => share < point.share);
  if (next < 0) return Infinity;
  const [low, high] = [LEFT_BY[next - 1], LEFT_BY[next]];
  return low.seconds + ((high.seconds - low.seconds) * (share - low.share)) / (high.share - low.share);
}
