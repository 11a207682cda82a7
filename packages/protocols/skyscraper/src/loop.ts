import {
  broadcastScheduler,
  carousel,
  type Output,
  type Reception,
  type Scheduler,
  slotOf,
} from '@rondocast/model';

/** No design has more channels than this, however small the viewer's buffer. */
export const MOST_CHANNELS = 10_000;

/** One channel, which repeats media seconds `from` to `to` every `period` seconds from the time `phase` on. */
export interface Loop {
  readonly from: number;
  readonly to: number;
  readonly period: number;
  readonly phase: number;
}

/** The viewer starts with the next showing of the first segment. */
export function tuneToLoops(loops: readonly Loop[], time: number): Reception {
  return receptionFrom(loops, (slotOf(time, loops[0].period) + 1) * loops[0].period);
}

/** A viewer who starts with the showing at `play` takes each segment at its last showing in time. */
export function receptionFrom(loops: readonly Loop[], play: number): Reception {
  const listens = loops.map(({ from, period, phase }, channel) => {
    const turn = slotOf(play + from - phase, period);
    return { channel, start: phase + turn * period, end: phase + (turn + 1) * period };
  });
  return { play, listens };
}

/** Gives viewers who start together the same reception. */
function sharedTuner(loops: readonly Loop[]): (time: number) => Reception {
  let last: { turn: number; reception: Reception } | undefined;
  return (time) => {
    const turn = slotOf(time, loops[0].period);
    if (last?.turn !== turn) last = { turn, reception: tuneToLoops(loops, time) };
    return last.reception;
  };
}

export function periodicScheduler(output: Output, loops: readonly Loop[]): Scheduler {
  const channels = loops.map(({ from, to, period, phase }, channel) =>
    carousel({ channel, start: phase, end: phase + period, from, to }, period),
  );
  return broadcastScheduler(output, channels, sharedTuner(loops));
}

/** Sends only the showings that some viewer takes. */
export function onDemandScheduler(output: Output, loops: readonly Loop[]): Scheduler {
  const tune = sharedTuner(loops);
  const lastSent = loops.map(() => -Infinity);
  return {
    request({ viewer, time }) {
      const reception = tune(time);
      for (const { channel, start, end } of reception.listens) {
        if (start > lastSent[channel])
          output.send({ channel, start, end, from: loops[channel].from, to: loops[channel].to });
        lastSent[channel] = start;
      }
      output.admit(viewer, reception);
    },
    advance: () => undefined,
  };
}
