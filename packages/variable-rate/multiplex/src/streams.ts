import {
  bitsBefore,
  InputError,
  NO_OUTPUT,
  type Plan,
  speedOf,
  TIME_TOLERANCE,
  type Transmission,
  type Video,
} from '@rondocast/model';
import { addCycle, type Cycle } from './cycle.js';

/** One channel of a broadcast in its steady state, in bits for each frame time. */
export interface Stream {
  /** Present when the channel is known to repeat after a whole number of frames. */
  readonly cycle?: Cycle;
  /** Adds to `block` what is sent from frame time `firstFrame` on. */
  addTo(block: Float64Array, firstFrame: number): void;
}

/**
 * The fraction of a frame time at which the rate is sampled. It is deliberately not round, so that it never
 * falls exactly where a segment starts or ends.
 */
const READ_AT = 0.4937;

/** A pattern counts as the channel's period once it has been seen this often. */
const REPEATS = 3;

const near = (a: number, b: number): boolean => Math.abs(a - b) <= TIME_TOLERANCE;

const isSteady = (sent: Transmission, video: Video): boolean =>
  !video.frames || sent.constantBitRate === true;

function meanRate(sent: Transmission, video: Video): number {
  if (!video.frames) return speedOf(sent) * video.bitsPerSecond;
  return (bitsBefore(video, sent.to) - bitsBefore(video, sent.from)) / (sent.end - sent.start);
}

function cyclic(cycle: Cycle): Stream {
  return { cycle, addTo: (block, firstFrame) => addCycle(block, cycle, firstFrame) };
}

/** The fewest transmissions after which `sent` repeats, by the failure function of Knuth, Morris and Pratt. */
function patternLength(sent: readonly Transmission[]): number {
  const count = sent.length - 1;
  const gap = (index: number): number => sent[index + 1].start - sent[index].start;
  const alike = (a: number, b: number): boolean =>
    near(sent[a].from, sent[b].from) &&
    near(sent[a].to, sent[b].to) &&
    near(sent[a].end - sent[a].start, sent[b].end - sent[b].start) &&
    near(gap(a), gap(b));
  const border = new Int32Array(count);
  for (let index = 1, matched = 0; index < count; index++) {
    while (matched > 0 && !alike(index, matched)) matched = border[matched - 1];
    if (alike(index, matched)) matched++;
    border[index] = matched;
  }
  return count - border[count - 1];
}

/** Repeats `pattern` every `period` seconds, backwards in time too. */
function repeating(pattern: readonly Transmission[], period: number, video: Video, fps: number): Stream {
  const addTo = (block: Float64Array, firstFrame: number): void => {
    const placeOf = (time: number): number => Math.ceil(time * fps - READ_AT) - firstFrame;
    const firstTurn = Math.floor((firstFrame / fps - pattern[0].start) / period);
    for (let turn = firstTurn; placeOf(pattern[0].start + turn * period) < block.length; turn++) {
      for (const sent of pattern) {
        const start = sent.start + turn * period;
        const first = Math.max(0, placeOf(start));
        const stop = Math.min(block.length, placeOf(sent.end + turn * period));
        if (first >= stop) continue;
        const { frames } = video;
        if (!frames || isSteady(sent, video)) {
          const bits = meanRate(sent, video) / fps;
          for (let place = first; place < stop; place++) block[place] += bits;
          continue;
        }
        const speed = speedOf(sent);
        const stride = (speed * frames.fps) / fps;
        const frame = (sent.from + ((firstFrame + READ_AT) / fps - start) * speed) * frames.fps;
        const last = frames.bits.length - 1;
        for (let place = first; place < stop; place++) {
          block[place] +=
            frames.bits[Math.max(0, Math.min(last, Math.floor(frame + place * stride)))] * stride;
        }
      }
    }
  };
  return { addTo };
}

function streamOf(sent: readonly Transmission[], video: Video, fps: number): Stream {
  const rate = meanRate(sent[0], video);
  const flat = sent.every(
    (one, index) =>
      isSteady(one, video) &&
      Math.abs(meanRate(one, video) - rate) <= rate * TIME_TOLERANCE &&
      (index === 0 || near(one.start, sent[index - 1].end)),
  );
  if (flat && sent.length > 1) return cyclic({ bits: Float64Array.of(rate / fps), phase: 0 });

  // The first transmission may have been cut short by the start of the clock.
  const settled = sent.slice(1);
  const length = settled.length > REPEATS ? patternLength(settled) : Infinity;
  if (length * REPEATS >= settled.length) {
    return repeating(sent, sent[sent.length - 1].end - sent[0].start, video, fps);
  }
  const period = settled[length].start - settled[0].start;
  const stream = repeating(settled.slice(0, length), period, video, fps);
  const frames = Math.round(period * fps);
  if (frames === 0 || !near(frames / fps, period)) return stream;
  const bits = new Float64Array(frames);
  stream.addTo(bits, 0);
  return cyclic({ bits, phase: 0 });
}

/** The channels of a periodic broadcast, learnt from what its scheduler sends, on a clock of `fps`. */
export function streamsOf(plan: Plan, fps: number): Stream[] {
  if (!plan.tune) {
    throw new InputError(
      `${plan.protocol.name} answers requests, and only a periodic broadcast has fixed traffic`,
    );
  }
  const { video } = plan.setting;
  const channels = new Map<number, Transmission[]>();
  const send = (sent: Transmission): void => {
    if (sent.end <= sent.start) return;
    const earlier = channels.get(sent.channel);
    if (earlier) earlier.push(sent);
    else channels.set(sent.channel, [sent]);
  };
  // Every segment comes round within the wait and the length, or a viewer would miss it.
  const longestGap = video.length + (plan.guarantees.wait ?? video.length);
  plan.createScheduler({ ...NO_OUTPUT, send }).advance((REPEATS + 3) * longestGap);
  return [...channels.values()].map((sent) =>
    streamOf(
      sent.sort((a, b) => a.start - b.start),
      video,
      fps,
    ),
  );
}
