import type { Limits } from './limits.js';
import type { OptionSchema } from './options.js';
import type { Reception } from './reception.js';
import type { Output, Scheduler } from './scheduler.js';
import type { Video } from './video.js';

/** A value that `JSON.stringify` can write. */
export type Json =
  string | number | boolean | null | undefined | readonly Json[] | { readonly [key: string]: Json };

/** All that a protocol knows of a title before the first request. */
export interface Setting {
  /** The title to serve. For a live event, its length is a forecast. */
  readonly video: Video;
  /** The limits that the design must keep to. */
  readonly limits: Limits;
  /** Expected requests a second, where known. A hint only: guarantees hold under any demand. */
  readonly requestRate?: number;
  /** Viewers are expected to start anywhere, jump, pause and leave. A hint, like `requestRate`. */
  readonly realViewers?: boolean;
  /** Seconds. A real network wastes packets on segments shorter than this. 0 when there is no such floor. */
  readonly shortestSegment: number;
  /** Tells the user of an assumption. */
  notify(notice: string): void;
}

/** How a protocol would serve one title. */
export interface Design<Options = Record<string, unknown>> {
  /** The options in force, given or chosen. Passing them back with the same setting gives the same design. */
  readonly options: Partial<Options>;
  /** Ceilings that hold under any demand. They are checked against the limits, and tested by conformance. */
  readonly guarantees: Limits;
  /** The protocol's own account of the design, such as its segment table or a formula for its bandwidth. */
  describe?(): Record<string, Json>;
  /** Each call gives a fresh scheduler that shares no state with the others. */
  createScheduler(output: Output): Scheduler;
  /**
   * Present when the broadcast does not depend on requests. Gives what the scheduler would answer to a request
   * at `time`, so that a viewer on a one-way link needs only the design and the clock.
   */
  tune?(time: number): Reception;
  /**
   * Present when the design has no schedule of its own, and sends each piece when a viewer first needs it.
   * All such titles can share one link, whatever their protocols.
   */
  readonly byDeadline?: {
    /** Seconds from a request or a jump to its first picture. */
    readonly wait: number;
    /** Seconds of media in a piece. */
    readonly pieceLength: number;
  };
}

/** A way to serve video on demand. */
export interface Protocol<Options = Record<string, unknown>> {
  /** Lower case with hyphens, as typed on the command line. */
  readonly name: string;
  /** One line for a list of protocols. */
  readonly summary: string;
  /** Authors and title of the work that defines it. */
  readonly source?: string;
  /** Serves an event that is still going on. Its schedulers have `endEvent`. */
  readonly live?: boolean;
  /** Viewers play slightly fast or slow, which ordinary players cannot do. */
  readonly changesPlaySpeed?: boolean;
  /** Its schedulers have `seek`, `pause` and `leave`, and its guarantees hold for viewers who use them. */
  readonly followsViewers?: boolean;
  /** No viewer takes anything from another's stream, even after it has jumped. */
  readonly sharesNothing?: boolean;
  /**
   * Another protocol that stands in for this one, under this one's name, in two cases: for real viewers, and
   * when several titles do not fit in equal parts of a cap. It is used only if it fits and no option is
   * given.
   */
  readonly alternative?: Protocol;
  /**
   * The protocol works in bits a second, and so is given `limits.link` unchanged. For any other protocol the
   * link is converted to `maxChannels`.
   */
  readonly countsBits?: boolean;
  /** Flags, web forms and the docs are all made from this. Every option may be left out. */
  readonly options: OptionSchema<Options>;
  /** Chooses the options that were left out. Throws `UnfitError` when nothing can meet the limits. */
  design(setting: Setting, options: Partial<Options>): Design<Options>;
  /**
   * Present when titles share the server's `maxChannels` as one pool. Gives one scheduler for all of them, with
   * a setting, an output and the options of its own design for each title.
   */
  share?(titles: readonly { setting: Setting; options: Partial<Options>; output: Output }[]): Scheduler;
}

/** Infers the type of a protocol's options from its schema. */
export function defineProtocol<Options>(protocol: Protocol<Options>): Protocol<Options> {
  return protocol;
}

/** A plan's description leaves out a repeating pattern with more entries than this, so that it fits in memory. */
export const MOST_PATTERN_ENTRIES = 1_000_000;
