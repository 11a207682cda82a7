import type { Demand } from '@rondocast/model';
import { envelopeBits, envelopeFrames, trimEnvelope } from './envelope.js';
import { Link, type LinkOptions, type Title } from './link.js';

/** A stream that the link started, for one request or a batch of them. */
export interface AdmittedStream {
  /** An index into the titles. */
  readonly video: number;
  /** When it starts, in frames from time 0 at the result's `fps`. */
  readonly startFrame: number;
}

/** What {@link simulateAdmission} measured. */
export interface AdmissionResult {
  /** The number of requests, refused ones included. */
  readonly requests: number;
  /** The number of requests that were refused. */
  readonly rejected: number;
  /** The same two counts for each title, in order. Refusals often fall mostly on the burstiest. */
  readonly titles: readonly { readonly requests: number; readonly rejected: number }[];
  /** Requests that joined a stream which an earlier one had opened. */
  readonly batched: number;
  /**
   * The share of the link that is reserved. Steady demand is measured from the end of a warm-up (the longest
   * title, or half the demand if that is less) to the end of the demand; a log, until its last stream ends.
   */
  readonly utilisation: number;
  /** The most that was reserved at any moment. */
  readonly peakBitsPerSecond: number;
  /** Seconds, over the requests that were served. */
  readonly meanWait: number;
  /** The clock of `startFrame`. */
  readonly fps: number;
  /** In the order in which they were admitted. */
  readonly streams: readonly AdmittedStream[];
  /** Titles that can never be admitted. */
  readonly unfit: readonly { readonly video: number; readonly reason: string }[];
}

/** Replays demand against a {@link Link}. */
export function simulateAdmission(
  titles: readonly Title[],
  demand: Demand,
  options: LinkOptions,
): AdmissionResult {
  const link = new Link(titles, options);
  const streams: AdmittedStream[] = [];
  const counts = titles.map(() => ({ requests: 0, rejected: 0 }));
  let requests = 0;
  let served = 0;
  let waited = 0;
  for (const { title, time } of demand.arrivals) {
    requests++;
    const answer = link.admit(title, time);
    counts[title].requests++;
    if (!answer.admitted) {
      counts[title].rejected++;
      continue;
    }
    served++;
    waited += Math.max(0, answer.startFrame / link.fps - time);
    if (!answer.batched) streams.push({ video: title, startFrame: answer.startFrame });
  }
  return {
    requests,
    rejected: requests - served,
    titles: counts,
    batched: served - streams.length,
    utilisation: meanReserved(link, streams, demand) / options.bitsPerSecond,
    peakBitsPerSecond: link.peakBitsPerSecond,
    meanWait: served > 0 ? waited / served : 0,
    fps: link.fps,
    streams,
    unfit: titles.flatMap((_, video) => {
      const reason = link.obstacle(video);
      return reason ? [{ video, reason }] : [];
    }),
  };
}

/** Bits a second. */
function meanReserved({ envelopes, fps }: Link, streams: readonly AdmittedStream[], demand: Demand): number {
  const lengths = envelopes.map(envelopeFrames);
  const longest = lengths.reduce((most, length) => Math.max(most, length));
  const lastEnd = streams.reduce(
    (end, { video, startFrame }) => Math.max(end, startFrame + lengths[video]),
    0,
  );
  const to = demand.steady ? demand.duration * fps : Math.max(lastEnd, demand.duration * fps);
  const from = demand.steady ? Math.min(longest, to / 2) : 0;
  let bits = 0;
  for (const { video, startFrame } of streams) {
    if (startFrame >= to) continue;
    bits += envelopeBits(trimEnvelope(envelopes[video], Math.max(0, from - startFrame), to - startFrame));
  }
  return bits > 0 ? (bits * fps) / (to - from) : 0;
}
