import { UnfitError, unlessUnfit } from './errors.js';
import { brokenLimit } from './limits.js';
import type { Design, Protocol, Setting } from './protocol.js';

/**
 * Designs a protocol for real viewers, when the protocol itself knows only viewers who watch from start to
 * end.
 *
 * The driver serves a viewer who has jumped or paused with extra streams that the protocol knows nothing of.
 * So the protocol's schedule gets only a part of any cap on channels, and the rest is kept spare. Of the
 * protocol's own guarantees only the wait still holds; the others become the user's limits, which the driver
 * enforces.
 */
export function designWithSpareChannels<Options>(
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
  // If the protocol does not fit in the whole cap either, this throws its own reason, which is more useful.
  within(cap);
  throw new UnfitError('its schedule leaves no channel for viewers who jump');
}
