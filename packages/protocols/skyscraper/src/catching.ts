import {
  ChannelPool,
  type Output,
  type Scheduler,
  type Setting,
  slotOf,
  TIME_TOLERANCE,
  UnfitError,
} from '@rondocast/model';
import { type Loop, periodicScheduler, receptionFrom } from './loop.js';
import { CATCHING } from './series.js';
import { type Tower, type TowerOptions, towersOf, widthsOf } from './tower.js';

/** The broadcast, and for each request a patch that is half of the first segment long on average. */
export const catchingChannels = ({ channels, slot }: Tower, requestRate: number): number =>
  channels + (requestRate * slot) / 2;

/** A viewer plays up to a slot behind those who started with the showing that it joins, and holds that much more. */
export const catchingBuffer = ({ buffer, slot }: Tower): number => buffer + slot;

/** The tower that sends least at `requestRate` within the viewer's buffer. What the options fix is not searched. */
export function chooseCatching(setting: Setting, given: Partial<TowerOptions>, requestRate: number): Tower {
  const { video, limits, shortestSegment } = setting;
  let best: Tower | undefined;
  let least = Infinity;
  // Widest first, since those are the cheapest and so cut the search of the others short.
  for (const width of given.width === undefined ? widthsOf(CATCHING).reverse() : [given.width]) {
    for (const tower of towersOf(CATCHING, video.length, width)) {
      const { channels, slot } = tower;
      if (channels >= least || channels > (given.channels ?? Infinity)) break;
      if (given.channels === undefined ? channels > 1 && slot < shortestSegment : channels < given.channels)
        continue;
      if (catchingBuffer(tower) > (limits.clientBuffer ?? Infinity) + TIME_TOLERANCE / 10) continue;
      const cost = catchingChannels(tower, requestRate);
      if (cost < least) [best, least] = [tower, cost];
    }
  }
  if (!best)
    throw new UnfitError(
      "no broadcast on those channels keeps to the viewer's buffer and the limit on segments",
    );
  return { ...best, floors: best.floors.slice(0, best.channels) };
}

/** A viewer joins the showing of the first segment that is on the air, and is sent what it has missed of it. */
export function catchingScheduler(output: Output, loops: readonly Loop[]): Scheduler {
  const broadcast = periodicScheduler(output, loops);
  const patches = new ChannelPool(loops.length);
  return {
    request({ viewer, time }) {
      const showing = slotOf(time, loops[0].period) * loops[0].period;
      const listens = receptionFrom(loops, showing).listens.map((listen) => ({
        ...listen,
        start: Math.max(listen.start, time),
      }));
      const missed = time - showing;
      if (missed > TIME_TOLERANCE / 10) {
        const patch = { channel: patches.acquire(time), start: time, end: time + missed };
        patches.release(patch.channel, patch.end);
        output.send({ ...patch, from: 0, to: missed });
        listens.push(patch);
      }
      output.admit(viewer, { play: time, listens });
    },
    advance: (time) => broadcast.advance(time),
  };
}
