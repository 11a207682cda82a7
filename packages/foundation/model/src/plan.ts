import { InputError, UnfitError, unlessUnfit } from './errors.js';
import { brokenLimit, inChannels, type Limits } from './limits.js';
import { parseOptions } from './options.js';
import type { Design, Protocol, Setting } from './protocol.js';
import { designWithRoom } from './room.js';
import type { Video } from './video.js';

export interface PlanRequest {
  readonly video: Video;
  readonly limits?: Limits;
  /** Values, or text with units. Those left out are chosen by the protocol. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** Expected requests a second. */
  readonly requestRate?: number;
  /** Pass on `Demand.realViewers`. Default false. */
  readonly realViewers?: boolean;
  /** Seconds. Default 0. */
  readonly shortestSegment?: number;
}

/** A design that is known to keep to its limits, with what it was made from. */
export interface Plan<Options = Record<string, unknown>> extends Design<Options> {
  readonly protocol: Protocol<Options>;
  readonly setting: Setting;
  /** Assumptions that the user should be told of. */
  readonly notices: readonly string[];
  /** For real viewers under a cap: the part of `maxChannels` that is kept for those who are off the schedule. */
  readonly spareChannels?: number;
}

/** The protocol's alternative under its own name, unless the user has set options that only the protocol has. */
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
      ? designWithRoom(protocol, setting, options)
      : protocol.design(setting, options);
  const reason = brokenLimit(design.guarantees, limits);
  if (reason) throw new UnfitError(reason);
  return { ...design, protocol, setting, notices };
}
