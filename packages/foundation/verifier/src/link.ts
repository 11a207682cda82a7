import { Heap } from '@rondocast/core';
import { bitsBefore, formatBitRate, TIME_TOLERANCE, type Transmission, type Video } from '@rondocast/model';
import { type Fault, figure } from './fault.js';

/**
 * A relative tolerance. A rate is computed over one frame time, and late in a long run such a short
 * difference of clock times has a large rounding error.
 */
const RATE_TOLERANCE = 1e-6;

interface Sent {
  readonly transmission: Transmission;
  readonly video: Video;
}

/** Each change that one transmission makes to the server's bit rate, in time order. */
function* rateChanges({ transmission, video }: Sent): Generator<{ time: number; by: number }, undefined> {
  const { start, end, from, to, constantBitRate } = transmission;
  const fps = constantBitRate ? undefined : video.frames?.fps;
  const timeOf = (position: number): number => start + ((position - from) / (to - from)) * (end - start);
  for (let position = from, frame = Math.floor(from * (fps ?? 0)) + 1; position < to; frame++) {
    const next = fps ? Math.min(to, frame / fps) : to;
    const [opens, closes] = [timeOf(position), timeOf(next)];
    // Ending a hair early keeps what is sent back to back from overlapping by a rounding error.
    if (closes - TIME_TOLERANCE > opens) {
      const rate = (bitsBefore(video, next) - bitsBefore(video, position)) / (closes - opens);
      yield { time: opens, by: rate };
      yield { time: closes - TIME_TOLERANCE, by: -rate };
    }
    position = next;
  }
}

/** The most bits a second that are on the air at once, frame by frame, and when they first are. */
export function peakBitRate(sent: readonly Sent[]): { peak: number; at: number } {
  const pending = new Heap<{ by: number; rest: ReturnType<typeof rateChanges> }>();
  const queue = (rest: ReturnType<typeof rateChanges>): void => {
    const change = rest.next().value;
    if (change) pending.push(change.time, { by: change.by, rest });
  };
  const most = { peak: 0, at: 0 };
  let rate = 0;
  const sweep = (until: number): void => {
    while (pending.leastKey < until) {
      const time = pending.leastKey;
      const { by, rest } = pending.pop();
      rate += by;
      if (rate > most.peak) [most.peak, most.at] = [rate, time];
      queue(rest);
    }
  };
  for (const one of sent.toSorted((a, b) => a.transmission.start - b.transmission.start)) {
    const { start, from, to } = one.transmission;
    // A transmission that reaches outside the video is reported elsewhere. Skip it, since its frames could be
    // too many to walk through.
    if (from < -TIME_TOLERANCE || to > one.video.length + TIME_TOLERANCE) continue;
    sweep(start);
    queue(rateChanges(one));
  }
  sweep(Infinity);
  return most;
}

/** A fault if the server's peak, in bits a second, is over `link`. */
export function checkLink({ peak, at }: { peak: number; at: number }, link = Infinity): Fault | undefined {
  if (peak <= link * (1 + RATE_TOLERANCE)) return undefined;
  const message = `The server sends ${formatBitRate(peak)} at ${figure(at)} s, over the limit of ${formatBitRate(link)}.`;
  return { kind: 'link', message, time: at };
}
