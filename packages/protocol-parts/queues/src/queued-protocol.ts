import {
  type Json,
  type Limits,
  type Output,
  type Protocol,
  type Scheduler,
  type Setting,
  TIME_TOLERANCE,
  UnfitError,
} from '@rondocast/model';
import type { QueuePolicy } from './policy.js';
import { poolScheduler } from './pool.js';
import type { QueuedTitle, Stream } from './title.js';

/** A design that says only how to serve one batch. The pool does the rest. */
export interface QueuedDesign<Options> extends Pick<QueuedTitle, 'gather' | 'alone'> {
  /** The options in force, given or chosen. */
  readonly options: Partial<Options>;
  /** The most that one viewer ever receives at once and buffers. */
  readonly viewer: Pick<Limits, 'clientChannels' | 'clientBuffer'>;
  /** The bandwidth of the fastest stream, in channels. Default 1. */
  readonly streamSpeed?: number;
  /** Seconds for which a stream can hold a channel. Default the length of the video. */
  readonly longestStream?: number;
  /** The protocol's own account of the design, as in `Design.describe`. */
  readonly describe?: () => Record<string, Json>;
  /** Gives a fresh function that starts the title's streams. */
  createStarter(output: Output): (time: number) => Stream;
}

/** What {@link defineQueuedProtocol} takes: a protocol whose design says only how to serve one batch. */
export interface QueuedProtocol<Options> extends Omit<Protocol<Options>, 'design' | 'share'> {
  /** Chooses the options that were left out. Throws `UnfitError` when nothing can meet the limits. */
  design(setting: Setting, options: Partial<Options>): QueuedDesign<Options>;
}

interface Member<Options> {
  readonly setting: Setting;
  readonly design: QueuedDesign<Options>;
  readonly output: Output;
}

function streamsAllowed({ limits }: Setting, streamSpeed = 1): number {
  return Math.floor((limits.maxChannels ?? Infinity) / streamSpeed + TIME_TOLERANCE);
}

function schedulerOf<Options extends { queue?: QueuePolicy }>(
  members: readonly Member<Options>[],
): Scheduler {
  const titles = members.map(({ setting, design, output }) => {
    const { gather, alone } = design;
    return { setting, output, gather, alone, start: design.createStarter(output) };
  });
  const streams = Math.min(
    ...members.map(({ setting, design }) => streamsAllowed(setting, design.streamSpeed)),
  );
  return poolScheduler(titles, streams, members[0].design.options.queue ?? 'fcfs');
}

function guaranteesOf<Options>(setting: Setting, design: QueuedDesign<Options>): Limits {
  const { gather = 0, streamSpeed = 1, longestStream = setting.video.length } = design;
  const allowed = streamsAllowed(setting, streamSpeed);
  if (allowed < 1) throw new UnfitError('the server cannot carry even one stream');
  // Batches start at least `gather` apart, so a pool of this size never runs dry.
  const enough =
    gather > 0 ? Math.max(1, Math.ceil((longestStream - TIME_TOLERANCE / 100) / gather)) : Infinity;
  const streams = Math.min(allowed, enough);
  // Other titles may share a capped pool, so only the refusals bound the wait in it.
  const wait = allowed < Infinity ? Math.max(gather, setting.limits.wait ?? Infinity) : gather;
  return {
    ...design.viewer,
    ...(wait < Infinity && { wait }),
    ...(streams < Infinity && { maxChannels: streams * streamSpeed }),
  };
}

/**
 * Makes a full protocol from one that only says how to start a stream for a batch of viewers. Under a server
 * cap its titles share one pool of channels. Requests queue for the pool, and are refused once they have
 * waited as long as the limit allows.
 */
export function defineQueuedProtocol<Options extends { queue?: QueuePolicy }>(
  protocol: QueuedProtocol<Options>,
): Protocol<Options> {
  return {
    ...protocol,
    design(setting, given) {
      const design = protocol.design(setting, given);
      return {
        options: design.options,
        guarantees: guaranteesOf(setting, design),
        describe: design.describe,
        createScheduler: (output) => schedulerOf([{ setting, design, output }]),
      };
    },
    share: (titles) =>
      schedulerOf(
        titles.map(({ setting, options, output }) => ({
          setting,
          output,
          design: protocol.design(setting, options),
        })),
      ),
  };
}
