import { InputError, UnfitError } from './errors.js';
import { brokenLimit, type Limits } from './limits.js';
import { parseOptions } from './options.js';
import type { Design, Protocol, Setting } from './protocol.js';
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
}

/** Applies a protocol to a title. Throws `InputError` for bad options and `UnfitError` for limits it cannot meet. */
export function createPlan<Options>(protocol: Protocol<Options>, request: PlanRequest): Plan<Options> {
  const { video, limits = {}, requestRate, realViewers, shortestSegment = 0 } = request;
  for (const [name, limit] of Object.entries<number | undefined>({
    ...limits,
    requestRate,
    shortestSegment,
  })) {
    if (limit !== undefined && !(limit >= 0)) throw new InputError(`${name} must be 0 or more, not ${limit}`);
  }
  const notices: string[] = [];
  const notify = (notice: string): void => {
    if (!notices.includes(notice)) notices.push(notice);
  };
  const setting = { video, limits, requestRate, realViewers, shortestSegment, notify };
  const design = protocol.design(setting, parseOptions(protocol, request.options ?? {}));
  const reason = brokenLimit(design.guarantees, limits);
  if (reason) throw new UnfitError(reason);
  return { ...design, protocol, setting, notices };
}
