import { firstIndex } from '@rondocast/core';
import {
  broadcastScheduler,
  carousel,
  type Design,
  INPUT_LIMITS,
  type OptionSchema,
  type Reception,
  type Setting,
  type Transmission,
} from '@rondocast/model';
import { chooseSize, type Grid, oncePerSlot, type Size, sizeOptions } from '@rondocast/slotted';

/** One channel of a harmonic broadcast. The streams of a design hold the segments in order. */
export interface HarmonicStream {
  /** How many segments it holds. */
  readonly segments: number;
  /** Its bandwidth, as a share of the play rate. */
  readonly speed: number;
  /** Slots in which all that it holds comes round, and so for which a viewer listens. */
  readonly periodSlots: number;
  transmissions(channel: number): Iterator<Transmission>;
}

export const harmonicSizeOptions: OptionSchema<Size> = {
  channels: {
    ...sizeOptions.channels,
    description: 'bandwidth of all the streams together; by default what the wait needs',
  },
  segments: sizeOptions.segments,
};

/**
 * The segments for a wait of `delaySlots`, given the `bandwidth` in channels that any count of them takes.
 */
export function chooseSegments(
  setting: Setting,
  given: Partial<Size>,
  bandwidth: (segments: number) => number,
  delaySlots = 1,
): number {
  const capacity = (channels: number): number =>
    firstIndex(INPUT_LIMITS.segments + 1, (count) => bandwidth(count + 1) > channels + 1e-12);
  return chooseSize(setting, given, { capacity, delaySlots }).segments;
}

/** Repeats `segments` segments from `first` on, in order, once every `periodSlots`. */
export function wholeStream(
  { slotLength }: Grid,
  first: number,
  segments: number,
  periodSlots: number,
): HarmonicStream {
  const [from, to] = [(first - 1) * slotLength, (first - 1 + segments) * slotLength];
  return {
    segments,
    speed: segments / periodSlots,
    periodSlots,
    transmissions: (channel) => carousel({ channel, start: 0, end: periodSlots * slotLength, from, to }),
  };
}

/** As a segment begins to play, the viewer holds at most all of it, and what has come so far of the later ones. */
function bufferSlots(streams: readonly HarmonicStream[]): number {
  const speeds = streams.flatMap(({ segments, speed }) => Array<number>(segments).fill(speed / segments));
  let [most, laterSpeed] = [0, 0];
  for (let played = speeds.length - 1; played >= 1; played--) {
    most = Math.max(most, 1 + played * laterSpeed);
    laterSpeed += speeds[played];
  }
  return most;
}

/** A viewer joins every stream at the next slot, starts to play at once, and stays on each for one period. */
export function harmonicDesign(grid: Grid, streams: readonly HarmonicStream[]): Omit<Design, 'options'> {
  const { segments, slotLength } = grid;
  const channels = streams.reduce((sum, { speed }) => sum + speed, 0);
  const receive = (requestSlot: number): Reception => {
    const start = (requestSlot + 1) * slotLength;
    const listens = streams.map(({ periodSlots }, channel) => ({
      channel,
      start,
      end: (requestSlot + 1 + periodSlots) * slotLength,
    }));
    return { play: start, listens };
  };
  return {
    guarantees: {
      wait: slotLength,
      clientChannels: channels,
      clientBuffer: bufferSlots(streams) * slotLength,
      maxChannels: channels,
    },
    describe: () => ({
      segments,
      meanChannels: channels,
      streams: streams.map(({ segments, speed, periodSlots }) => ({ segments, speed, periodSlots })),
    }),
    tune: oncePerSlot(grid, receive),
    createScheduler: (output) =>
      broadcastScheduler(
        output,
        streams.map((stream, channel) => stream.transmissions(channel)),
        oncePerSlot(grid, receive),
      ),
  };
}
