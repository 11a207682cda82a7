import {
  broadcastScheduler,
  defineProtocol,
  option,
  type Reception,
  type Setting,
  TIME_TOLERANCE,
  type Transmission,
} from '@rondocast/model';
import {
  checkSegments,
  chooseSize,
  createGrid,
  type Grid,
  oncePerSlot,
  sizeOptions,
} from '@rondocast/slotted';

/** The options of {@link staircase}. */
export interface StaircaseOptions {
  /** Channels on the server, which hold 2^channels − 1 segments. Default: the fewest that meet the wait. */
  readonly channels: number;
  /** The most subchannels in one channel. It is rounded down to a power of two. */
  readonly subchannels: number;
}

/**
 * Doubling the subchannels doubles the transmissions. With this many, the buffer exceeds the least possible
 * by under 2% of the video.
 */
const USUAL_SUBCHANNELS = 16;
const MOST_SUBCHANNELS = 1024;

/** Segments times subchannels. A finely cut video gets fewer than the usual count, or simulating it would be slow. */
const USUAL_PIECES = 8192;

/**
 * Takes subslot `index` of the `count` in each slot of its channel, and sends in it that same part of one of the
 * channel's segments. These are the `period` segments from number `period` on, in turn.
 */
interface Subchannel {
  readonly period: number;
  readonly index: number;
  readonly count: number;
}

function subchannelsOf({ channels, subchannels }: StaircaseOptions): Subchannel[] {
  return Array.from({ length: channels }, (_, channel) => 2 ** channel).flatMap((period) => {
    const count = Math.min(period, subchannels);
    return Array.from({ length: count }, (_, index) => ({ period, index, count }));
  });
}

/** The slot in which a subchannel first starts its turn of segments. Those of a channel are evenly staggered. */
const phaseOf = ({ period, index, count }: Subchannel): number => (index * period) / count;

function* transmissions(
  { slotLength }: Grid,
  subchannel: Subchannel,
  channel: number,
): Generator<Transmission> {
  const { period, index, count } = subchannel;
  const at = (slot: number, subslot: number): number => (slot + subslot / count) * slotLength;
  for (let slot = 0; ; slot++) {
    const before = period - 1 + ((slot + period - phaseOf(subchannel)) % period);
    yield {
      channel,
      start: at(slot, index),
      end: at(slot, index + 1),
      from: at(before, index),
      to: at(before, index + 1),
    };
  }
}

/** A viewer takes the last turn of each subchannel that is in time, so it joins and leaves them step by step. */
function receptionOf({ slotLength }: Grid, subchannels: readonly Subchannel[], playSlot: number): Reception {
  const listens = subchannels.map((subchannel, channel) => {
    const { period } = subchannel;
    const due = playSlot + period - 1;
    const first = due - ((due - phaseOf(subchannel)) % period);
    return { channel, start: first * slotLength, end: (first + period) * slotLength };
  });
  return { play: playSlot * slotLength, listens };
}

/**
 * A bound on the slots of media that a viewer holds. At worst, subchannel i is a slot short of i + 1 steps ahead
 * of play. The last two channels hold the most, in the slot before the last begins to play.
 */
function bufferSlots({ channels, subchannels }: StaircaseOptions): number {
  const period = 2 ** (channels - 1);
  const meanLead = (period + period / Math.min(period, subchannels)) / 2 - 1;
  return channels === 1 ? 0 : meanLead + (channels > 2 ? 1 : 0);
}

const powerOfTwoUpTo = (most: number): number => 2 ** Math.floor(Math.log2(Math.max(1, most)));

/** The usual count, or more to keep to the viewer's buffer, but never so many that their pieces are too short. */
function chooseSubchannels(setting: Setting, channels: number, { segments, slotLength }: Grid): number {
  const { clientBuffer = Infinity } = setting.limits;
  const most = powerOfTwoUpTo(Math.min(MOST_SUBCHANNELS, slotLength / setting.shortestSegment));
  let subchannels = Math.min(USUAL_SUBCHANNELS, most, powerOfTwoUpTo(USUAL_PIECES / segments));
  while (
    subchannels < most &&
    bufferSlots({ channels, subchannels }) * slotLength > clientBuffer + TIME_TOLERANCE
  )
    subchannels *= 2;
  return subchannels;
}

/** Staircase broadcasting: the channels and wait of fast broadcasting, with about half of its buffer. */
export const staircase = defineProtocol<StaircaseOptions>({
  name: 'staircase',
  summary: 'Fast broadcasting on staggered subchannels, so that a viewer buffers a quarter of the video',
  source: 'Juhn and Tseng, "Staircase Data Broadcasting and Receiving Scheme for Hot Video Service"',
  options: {
    channels: sizeOptions.channels,
    subchannels: option.count(
      "the most in one channel, a power of two; by default up to 16, or more to keep to the viewer's buffer",
      { max: MOST_SUBCHANNELS },
    ),
  },
  design(setting, given) {
    const capacity = (channels: number): number => 2 ** channels - 1;
    const { channels } = chooseSize(setting, given, { capacity });
    const grid = createGrid(setting.video.length, checkSegments(capacity(channels)));
    const most = given.subchannels ?? chooseSubchannels(setting, channels, grid);
    const options = { channels, subchannels: powerOfTwoUpTo(Math.min(most, 2 ** (channels - 1))) };
    checkSegments(grid.segments * options.subchannels);
    const subchannels = subchannelsOf(options);
    const receive = (requestSlot: number): Reception => receptionOf(grid, subchannels, requestSlot + 1);
    return {
      options,
      guarantees: {
        wait: grid.slotLength,
        clientChannels: channels,
        clientBuffer: bufferSlots(options) * grid.slotLength,
        maxChannels: channels,
      },
      describe: () => ({
        segments: grid.segments,
        meanChannels: channels,
        allSubchannels: subchannels.length,
      }),
      tune: oncePerSlot(grid, receive),
      createScheduler: (output) =>
        broadcastScheduler(
          output,
          subchannels.map((subchannel, channel) => transmissions(grid, subchannel, channel)),
          oncePerSlot(grid, receive),
        ),
    };
  },
});
