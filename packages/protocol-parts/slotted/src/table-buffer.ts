import type { Grid } from './grid.js';
import { mostUnplayed, type Rota } from './rota.js';

/** Entries of the table to look at for one bound. */
const WORK = 1_000_000;

/**
 * An upper bound on the segments that a viewer holds, given how often each is repeated, or infinity if the
 * table is too long to work that out. Each of `otherChannels` may bring any segment in any slot.
 *
 * A long table is checked several slots at a time. To stay an upper bound, each step counts all that arrives
 * by its end, less only what was played by its start.
 */
export function tableBufferSlots(
  { segments, delaySlots }: Grid,
  channels: readonly { readonly rota: Rota; readonly offset?: number }[],
  otherChannels = 0,
): number {
  const slots = segments + delaySlots;
  const stride = Math.ceil((slots * segments) / WORK);
  if (stride > 1 && stride >= slots / 4) return Infinity;
  let most = 0;
  for (let start = 1; start < slots; start += stride) {
    const played = Math.max(0, start - delaySlots + 1);
    const end = start + stride - 1;
    let held = otherChannels * end;
    for (const { rota, offset = 0 } of channels)
      held += mostUnplayed(rota, Math.max(0, end - offset), played);
    most = Math.max(most, Math.min(held, segments - played));
  }
  return most;
}
