import {
  defineProtocol,
  INPUT_LIMITS,
  type Limits,
  option,
  requiredWait,
  type Setting,
  TIME_TOLERANCE,
  tooManySegments,
  UnfitError,
} from '@rondocast/model';
import { geometricShare, leastGrowth } from './geometric.js';
import { type Loop, MOST_CHANNELS, periodicScheduler, tuneToLoops } from './loop.js';

/** The options of {@link pyramid}. */
export interface PyramidOptions {
  /** Segments, each on its own channel, from 1 to 10,000. Default: the number that sends least. */
  readonly channels: number;
  /**
   * Each channel's rate in multiples of the play rate, from 1 to 64. Default: the least that meets the wait.
   */
  readonly speed: number;
}

const MOST_SPEED = 64;

/** The share of the video in the first `count` segments. */
const shareOf = ({ channels, speed }: PyramidOptions, count: number): number =>
  geometricShare(channels, speed, count);

function guaranteesOf(length: number, shape: PyramidOptions): Required<Omit<Limits, 'link'>> {
  const { channels, speed } = shape;
  // At the play rate the segments are equal and line up, so the viewer plays each as it comes.
  const plain = speed === 1;
  return {
    wait: (length * shareOf(shape, 1)) / speed,
    clientChannels: plain ? 1 : Math.min(channels, 2) * speed,
    clientBuffer: plain ? 0 : length * (1 - shareOf(shape, channels - 1)),
    maxChannels: channels * speed,
  };
}

/** The lowest speed at which `channels` meet the wait, or the highest allowed if none does. */
function speedForWait(length: number, channels: number, wait: number): number {
  if (length / channels <= wait + TIME_TOLERANCE / 10) return 1;
  return leastGrowth(MOST_SPEED, (speed) => guaranteesOf(length, { channels, speed }).wait <= wait);
}

function chooseShape(setting: Setting, given: Partial<PyramidOptions>): PyramidOptions {
  const { video, limits, shortestSegment } = setting;
  const { clientChannels = Infinity, clientBuffer = Infinity } = limits;
  if (given.channels !== undefined && given.speed !== undefined)
    return { channels: given.channels, speed: given.speed };
  const wait = requiredWait(setting);
  if (wait === 0) throw new UnfitError('viewers wait for the first segment, so it cannot start instantly');
  if (given.channels !== undefined)
    return { channels: given.channels, speed: speedForWait(video.length, given.channels, wait) };

  let best: PyramidOptions | undefined;
  // No channel is slower than the play rate, so more channels than the best bandwidth cannot beat it.
  for (let channels = 1; channels <= (best ? best.channels * best.speed : MOST_CHANNELS); channels++) {
    const shape = { channels, speed: given.speed ?? speedForWait(video.length, channels, wait) };
    const needs = guaranteesOf(video.length, shape);
    const fits =
      needs.wait <= wait + TIME_TOLERANCE &&
      needs.clientChannels <= clientChannels &&
      needs.clientBuffer <= clientBuffer &&
      (channels === 1 || needs.wait * shape.speed >= shortestSegment);
    if (fits && (!best || needs.maxChannels < best.channels * best.speed)) best = shape;
  }
  if (!best) throw new UnfitError("no number of channels meets both the wait and the viewer's limits");
  return best;
}

function loopsOf(length: number, shape: PyramidOptions): Loop[] {
  return Array.from({ length: shape.channels }, (_, channel) => {
    const [from, to] = [length * shareOf(shape, channel), length * shareOf(shape, channel + 1)];
    // Equal segments must have the very same period, or their showings would drift apart.
    return {
      from,
      to,
      period: shape.speed === 1 ? length / shape.channels : (to - from) / shape.speed,
      phase: 0,
    };
  });
}

/** Each segment is `speed` times the one before, on a channel `speed` times as fast as play. */
export const pyramid = defineProtocol<PyramidOptions>({
  name: 'pyramid',
  summary: 'Loops geometrically growing segments on channels faster than play',
  source:
    'Viswanathan and Imielinski, "Metropolitan Area Video-on-Demand Service Using Pyramid Broadcasting"',
  options: {
    channels: option.count('segments, each on its own fast channel; by default those that send least', {
      max: MOST_CHANNELS,
    }),
    speed: option.number(
      'of each channel, in multiples of the play rate; by default the least that meets the wait',
      {
        min: 1,
        max: MOST_SPEED,
      },
    ),
  },
  design(setting, given) {
    const { length } = setting.video;
    const shape = chooseShape(setting, given);
    const guarantees = guaranteesOf(length, shape);
    if (length / guarantees.wait > INPUT_LIMITS.segments) {
      throw tooManySegments('within one video length, the first segment would repeat past');
    }
    const loops = loopsOf(length, shape);
    return {
      options: shape,
      guarantees,
      describe: () => ({
        meanChannels: guarantees.maxChannels,
        segmentSeconds: loops.map(({ from, to }) => to - from),
      }),
      createScheduler: (output) => periodicScheduler(output, loops),
      tune: (time) => tuneToLoops(loops, time),
    };
  },
});
