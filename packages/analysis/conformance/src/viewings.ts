import { createRandom } from '@rondocast/core';
import type { Action, Arrival } from '@rondocast/model';

const play = (time: number, position: number): Action => ({ time, kind: 'play', position });
const pause = (time: number): Action => ({ time, kind: 'pause' });
const stop = (time: number): Action => ({ time, kind: 'stop' });

/** Times and positions are in shares of the video's length. */
const AWKWARD: readonly Omit<Arrival, 'title'>[] = [
  { time: 0 },
  // Acts before any answer can have come, and several times at once.
  { time: 0, actions: [play(0, 0.5), pause(0), play(0.001, 0.25), stop(0.2)] },
  { time: 0.1, actions: [stop(0.1)] },
  // Two who do the same at the same times, and then part.
  { time: 0.1, from: 0.4, actions: [play(0.2, 0.1), stop(0.3)] },
  { time: 0.1, from: 0.4, actions: [play(0.2, 0.1), pause(0.3), play(0.9, 0.2), stop(1)] },
  // Pauses, resumes on the spot, and goes back over what it has seen.
  { time: 0.25, actions: [pause(0.35), play(0.45, 0.1), play(0.5, 0.05), stop(0.8)] },
  // Reaches the end, stays there, jumps to it and starts again.
  { time: 0.3, from: 0.95, actions: [play(0.5, 1), play(0.6, 0), stop(0.7)] },
  { time: 0.55, from: 0.7 },
  { time: 0.6, actions: [pause(0.65)] },
];

function randomViewing(random: ReturnType<typeof createRandom>): Omit<Arrival, 'title'> {
  const time = random.uniform();
  let at = time;
  const actions = Array.from({ length: random.below(5) }, () => {
    at += random.uniform() ** 3 / 4;
    return random.below(4) === 0 ? pause(at) : play(at, random.uniform());
  });
  const from = random.below(2) * random.uniform();
  return { time, from, actions: [...actions, stop(at + random.uniform() / 4)] };
}

/** Viewings that tend to break schedulers, dealt out in turn to titles of the given lengths. */
export function hardViewings(lengths: readonly number[], seed: number): Arrival[] {
  const random = createRandom(seed, 2);
  const viewings = [...AWKWARD, ...Array.from({ length: 7 }, () => randomViewing(random))];
  return viewings
    .map(({ time, from = 0, actions = [] }, index) => {
      const title = index % lengths.length;
      const length = lengths[title];
      const scaled = actions.map((action) =>
        action.kind === 'play'
          ? play(action.time * length, action.position * length)
          : { ...action, time: action.time * length },
      );
      return { time: time * length, title, from: from * length, actions: scaled };
    })
    .sort((a, b) => a.time - b.time);
}

/** The same viewings up to `time`. After it nobody new comes, and those who would have acted leave instead. */
export function withAnotherFuture(viewings: readonly Arrival[], time: number): Arrival[] {
  return viewings
    .filter((viewing) => viewing.time < time)
    .map(({ actions = [], ...viewing }) => {
      const past = actions.filter((action) => action.time < time);
      return { ...viewing, actions: past.length < actions.length ? [...past, stop(time)] : past };
    });
}
