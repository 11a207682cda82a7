import { InputError, UnfitError, unlessUnfit } from './errors.js';
import { brokenLimit, inChannels, type Limits } from './limits.js';
import { parseOptions } from './options.js';
import type { Design, Protocol, Setting } from './protocol.js';
import { designWithSpareChannels } from './spare-channels.js';
import type { Video } from './video.js';

/** The title, limits and options for {@link createPlan}. */
export interface PlanRequest {
  /** The title to serve. */
  readonly video: Video;
  /** The limits that the plan must keep to. Default: none. */
  readonly limits?: Limits;
  /** Values, or text with units. Those left out are chosen by the protocol. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** Expected requests a second. */
  readonly requestRate?: number;
  /** Pass on `Demand.realViewers`. Default false. */
  readonly realViewers?: boolean;
  /** The shortest segment worth sending, in seconds. Default 0, which is no minimum. */
  readonly shortestSegment?: number;
}

/** A design that is known to keep to its limits, with what it was made from. */
export interface Plan<Options = Record<string, unknown>> extends Design<Options> {
  /** The protocol that made the design. */
  readonly protocol: Protocol<Options>;
  /** What the protocol was told of the title. */
  readonly setting: Setting;
  /** Assumptions that the user should be told of. */
  readonly notices: readonly string[];
  /** For real viewers under a cap: the part of `maxChannels` that is kept for those who are off the schedule. */
  readonly spareChannels?: number;
}

/**
 * The protocol's `alternative`, renamed to stand in for it. Undefined if there is none, or if the user has
 * set an option, since options belong to the protocol itself.
 */
export function alternativeTo(
  protocol: Protocol,
  { options = {} }: Pick<PlanRequest, 'options'>,
): Protocol | undefined {
  const { alternative, name, summary } = protocol;
  if (!alternative || Object.values(options).some((value) => value !== undefined)) return undefined;
  return {
    ...alternative,
    name,
    summary,
    // The user cannot pass the alternative's options back, so they are not reported.
    options: {},
    design: (setting) => ({ ...alternative.design(setting, {}), options: {} }),
  };
}

/** Applies a protocol to a title. Throws `InputError` for bad options and `UnfitError` for limits it cannot meet. */
export function createPlan<Options>(protocol: Protocol<Options>, request: PlanRequest): Plan<Options> {
  const { video, limits: given = {}, requestRate, realViewers, shortestSegment = 0 } = request;
  for (const [name, limit] of Object.entries<number | undefined>({
    ...given,
    requestRate,
    shortestSegment,
  })) {
    if (limit !== undefined && !(limit >= 0)) throw new InputError(`${name} must be 0 or more, not ${limit}`);
  }
  const alternative = realViewers ? alternativeTo(protocol, request) : undefined;
  const better = alternative && unlessUnfit(() => createPlan(alternative, request));
  if (better) return better as Plan<Options>;

  const notices: string[] = [];
  const notify = (notice: string): void => {
    if (!notices.includes(notice)) notices.push(notice);
  };
  const limits = protocol.countsBits ? given : inChannels(given, video.bitsPerSecond);
  const setting = { video, limits, requestRate, realViewers, shortestSegment, notify };
  const options = parseOptions(protocol, request.options ?? {});
  const design =
    realViewers && !protocol.followsViewers
      ? designWithSpareChannels(protocol, setting, options)
      : protocol.design(setting, options);
  const reason = brokenLimit(design.guarantees, limits);
  if (reason) throw new UnfitError(reason);
  return { ...design, protocol, setting, notices };
}
