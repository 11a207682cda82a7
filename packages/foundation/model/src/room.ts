import { UnfitError, unlessUnfit } from './errors.js';
import { brokenLimit } from './limits.js';
import type { Design, Protocol, Setting } from './protocol.js';

/**
 * Designs a protocol that knows only the papers' viewer so that a driver can serve real ones beside it. A viewer who
 * is off the schedule needs streams that the protocol knows nothing of. So the schedule gets only a part of any
 * cap, and of its guarantees only the wait and the user's own limits still hold.
 */
export function designWithRoom<Options>(
  protocol: Protocol<Options>,
  setting: Setting,
  options: Partial<Options>,
): Design<Options> & { readonly spareChannels?: number } {
  const { clientChannels, clientBuffer, maxChannels } = setting.limits;
  if (protocol.live)
    throw new UnfitError('serves only viewers who play a live event without a jump or a pause');
  if ((clientChannels ?? Infinity) < 1) throw new UnfitError('a viewer who jumps needs a whole channel');

  const within = (cap: number | undefined): Design<Options> => {
    const limits = { ...setting.limits, maxChannels: cap };
    const design = protocol.design({ ...setting, limits }, options);
    const reason = brokenLimit(design.guarantees, limits);
    if (reason) throw new UnfitError(reason);
    return design;
  };
  const design = maxChannels === undefined ? within(undefined) : withinPart(maxChannels, within);
  return {
    ...design,
    guarantees: { wait: design.guarantees.wait, clientChannels, clientBuffer, maxChannels },
    ...(maxChannels !== undefined && { spareChannels: maxChannels - (design.guarantees.maxChannels ?? 0) }),
  };
}

/** Half of the cap if the schedule fits in that, and otherwise all but one channel. */
function withinPart<Result>(cap: number, within: (cap: number) => Result): Result {
  const parts = cap < 2 ? [] : new Set([Math.min(cap - 1, Math.ceil(cap / 2)), cap - 1]);
  for (const part of parts) {
    const result = unlessUnfit(() => within(part));
    if (result) return result;
  }
  // If it does not fit in the whole cap either, its own reason is the one to give.
  within(cap);
  throw new UnfitError('its schedule leaves no channel for viewers who jump');
}
