import {
  constantRateVideo,
  type Design,
  formatDuration,
  InputError,
  type Limits,
  option,
  type OptionSchema,
  type Protocol,
  type Setting,
  slotOf,
  TIME_TOLERANCE,
  UnfitError,
  variableRateVideo,
  type Video,
} from '@rondocast/model';
import { instantScheduler, type Lead, startsOnSlots } from './instant-scheduler.js';

/** The option that {@link withInstantStart} adds to a protocol's own. */
export interface InstantStartOptions {
  /** Seconds of the video in segments A and B together. */
  readonly prefix: number;
}

/** Seconds in segment A, when no request rate is known. */
const ASSUMED_SLOT = 60;

/**
 * The slot is chosen to hold up to this many requests on average. One more channel about halves the slot, and
 * so saves half a channel of segment A for each request in a slot. Below two requests, that does not pay for
 * the channel.
 */
const REQUESTS_PER_SLOT = 2;

/** The video from `prefix` seconds on. */
function restOf({ length, bitsPerSecond, frames }: Video, prefix: number): Video {
  if (prefix >= length) throw new InputError('the prefix must be shorter than the video');
  if (!frames) return constantRateVideo(length - prefix, bitsPerSecond);
  const first = Math.round(prefix * frames.fps);
  return variableRateVideo(frames.bits.subarray(first), frames.fps, frames.keys?.subarray(first));
}

/** Frames are not split, and both halves of the prefix hold whole ones. */
function roundPrefix({ frames }: Video, prefix: number): number {
  return frames ? (2 * Math.max(1, -slotOf(-prefix / 2, 1 / frames.fps))) / frames.fps : prefix;
}

/**
 * The prefix that is twice the broadcast's wait, allowing for the wait being shorter once the broadcast holds
 * only the rest of the video.
 */
function choosePrefix<Options>(
  protocol: Protocol<Options>,
  setting: Setting,
  given: Partial<Options>,
): number {
  const { video, limits, requestRate, shortestSegment } = setting;
  const sized = Object.keys(given).some((key) => key === 'channels' || key === 'segments');
  if (!sized && !requestRate)
    setting.notify(`No request rate was given, so segment A lasts up to ${ASSUMED_SLOT} s.`);
  const slot = Math.max(shortestSegment, requestRate ? REQUESTS_PER_SLOT / requestRate : ASSUMED_SLOT);
  const wait = sized ? undefined : Math.min(slot, video.length / 3, (limits.clientBuffer ?? Infinity) / 2);
  const { clientChannels } = limits;
  const whole = protocol.design({ ...setting, limits: { wait, clientChannels } }, given).guarantees.wait;
  if (!whole) throw new UnfitError(`${protocol.name} has no wait of a known length to remove`);
  return (2 * whole * video.length) / (video.length + 2 * whole);
}

function designAround<Options>(
  protocol: Protocol<Options>,
  setting: Setting,
  given: Partial<Options>,
  prefix: number,
): Design<Options & InstantStartOptions> {
  const { clientBuffer, clientChannels } = setting.limits;
  const limits: Limits = {
    wait: prefix / 2 + TIME_TOLERANCE / 100,
    clientChannels,
    clientBuffer: clientBuffer && Math.max(0, clientBuffer - prefix / 2),
  };
  const broadcast = protocol.design({ ...setting, video: restOf(setting.video, prefix), limits }, given);
  const { wait: slot = 0, clientChannels: heard, clientBuffer: held } = broadcast.guarantees;
  if (slot > prefix / 2 + TIME_TOLERANCE)
    throw new UnfitError(
      `${protocol.name} waits ${formatDuration(slot)}, which is more than half of the prefix`,
    );
  if (slot === 0 || broadcast.byDeadline)
    throw new UnfitError(`${protocol.name} has no wait of a known length to remove`);
  const lead: Lead = { prefix, slot, onSlots: startsOnSlots(protocol.name, broadcast, slot) };
  return {
    options: { ...broadcast.options, prefix } as Partial<Options & InstantStartOptions>,
    guarantees: {
      wait: 0,
      // A viewer hears A and B at once. A broadcast that starts on slots begins just as B ends, but any other
      // is heard while B still runs.
      clientChannels: heard && Math.max(2, lead.onSlots ? heard : heard + 1),
      clientBuffer: held === undefined ? undefined : held + slot,
    },
    describe: () => ({
      ...broadcast.describe?.(),
      meanChannels: meanChannels(broadcast, lead, setting.requestRate),
      ownStreamSeconds: prefix - slot,
      sharedStreamSeconds: slot,
    }),
    createScheduler: (output) => instantScheduler(output, broadcast, lead),
  };
}

/** Equation 4, for a broadcast that is always on the air. */
function meanChannels(
  { tune, guarantees }: Pick<Design, 'guarantees'> & { tune?: unknown },
  { prefix, slot }: Lead,
  requestRate?: number,
): number | undefined {
  if (!tune || guarantees.maxChannels === undefined || requestRate === undefined) return undefined;
  return requestRate * (prefix - slot) - Math.expm1(-requestRate * slot) + guarantees.maxChannels;
}

/**
 * Makes a broadcast start at once, as in section II of the SWAB paper. Two segments as long as its wait go in front
 * of it: A, which each viewer is sent alone, and B, which the viewers of one slot share. The result is named
 * `instant-` and the broadcast's name, and has its options and `prefix`.
 */
export function withInstantStart<Options>(
  protocol: Protocol<Options>,
): Protocol<Options & InstantStartOptions> {
  if (protocol.live || protocol.changesPlaySpeed)
    throw new InputError(`instant start is for broadcasts of stored video, which ${protocol.name} is not`);
  const prefixOption = option.duration(
    'segments A and B together; by default two waits of the broadcast that suits the request rate',
    { min: 0.001 },
  );
  return {
    name: `instant-${protocol.name}`,
    summary: `${protocol.summary}; two segments on demand make it start at once`,
    source: protocol.source,
    options: { ...protocol.options, prefix: prefixOption } as OptionSchema<Options & InstantStartOptions>,
    design(setting, { prefix, ...rest }) {
      const given = rest as Partial<Options>;
      const seconds = roundPrefix(setting.video, prefix ?? choosePrefix(protocol, setting, given));
      const design = designAround(protocol, setting, given, seconds);
      const { clientChannels = Infinity } = setting.limits;
      if (clientChannels < 2 || (design.guarantees.clientChannels ?? Infinity) <= clientChannels)
        return design;
      // The broadcast is heard beside segment B, so it must leave the viewer a channel for that.
      const limits = { ...setting.limits, clientChannels: clientChannels - 1 };
      return designAround(protocol, { ...setting, limits }, given, seconds);
    },
  };
}
