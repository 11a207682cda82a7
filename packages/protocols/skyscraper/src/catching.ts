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
import { type Fragmentation, type SkyscraperOptions, fragmentationsOf, widthsOf } from './fragmentation.js';

/** The broadcast, and for each request a patch that is half of the first segment long on average. */
export const catchingChannels = ({ channels, slot }: Fragmentation, requestRate: number): number =>
  channels + (requestRate * slot) / 2;

/**
 * A viewer joins a showing up to a slot after it began. It plays that much later than a viewer who started
 * with the showing, and so buffers up to a slot more.
 */
export const catchingBuffer = ({ buffer, slot }: Fragmentation): number => buffer + slot;

/**
 * The fragmentation that sends least at `requestRate` within the viewer's buffer. What the options fix is not
 * searched.
 */
export function chooseCatching(
  setting: Setting,
  given: Partial<SkyscraperOptions>,
  requestRate: number,
): Fragmentation {
  const { video, limits, shortestSegment } = setting;
  let best: Fragmentation | undefined;
  let least = Infinity;
  // Widest first, since those are the cheapest and so cut the search of the others short.
  for (const width of given.width === undefined ? widthsOf(CATCHING).reverse() : [given.width]) {
    for (const fragmentation of fragmentationsOf(CATCHING, video.length, width)) {
      const { channels, slot } = fragmentation;
      if (channels >= least || channels > (given.channels ?? Infinity)) break;
      if (given.channels === undefined ? channels > 1 && slot < shortestSegment : channels < given.channels)
        continue;
      if (catchingBuffer(fragmentation) > (limits.clientBuffer ?? Infinity) + TIME_TOLERANCE / 10) continue;
      const cost = catchingChannels(fragmentation, requestRate);
      if (cost < least) [best, least] = [fragmentation, cost];
    }
  }
  if (!best)
    throw new UnfitError(
      "no broadcast on those channels keeps to the viewer's buffer and the limit on segments",
    );
  return { ...best, segments: best.segments.slice(0, best.channels) };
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
