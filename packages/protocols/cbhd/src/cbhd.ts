import { defineProtocol, option, requiredWait, type Setting } from '@rondocast/model';
import {
  chooseLanes,
  delayChoices,
  finestCut,
  onDemandDesign,
  type Placement,
  type Size,
  sizeOptions,
} from '@rondocast/slotted';

/** The options of {@link cbhd}. */
export interface CbhdOptions extends Size {
  /** The paper's m: a viewer plays this many slots after the slot of its request. */
  readonly delaySlots: number;
}

/** Figure 3. The later a segment goes out, the more viewers have come to share it. */
const furthestFreeSlot: Placement = (_segment, _opening, deadline, timeline) => timeline.latestFree(deadline);

/** Channel-based heuristic distribution. */
export const cbhd = defineProtocol<CbhdOptions>({
  name: 'cbhd',
  summary: 'Sends segments on demand, each in the furthest free slot of its own channel',
  source: 'Zhang and Pâris, "A Channel-Based Heuristic Distribution Protocol for Video-on-Demand"',
  options: {
    ...sizeOptions,
    delaySlots: option.count(
      'slots in the wait; by default up to 16 as demand grows, or 1 with no wait to meet',
    ),
  },
  design(setting, given) {
    const delaySlots = given.delaySlots ?? chooseDelay(setting, given);
    const layout = chooseLanes(setting, given, { delaySlots });
    const options = { channels: layout.lanes.length, segments: layout.grid.segments, delaySlots };
    return onDemandDesign<CbhdOptions>(options, layout, () => furthestFreeSlot);
  },
});

const MOST_CHOSEN_SEGMENTS = 4096;

/**
 * Chooses the slots in the wait. More of them save bandwidth only when several viewers ask during one wait,
 * and more than 16 slots save under 2%.
 */
function chooseDelay(setting: Setting, given: Partial<Size>): number {
  if (given.segments !== undefined) return 1;
  if (given.channels !== undefined && setting.limits.wait === undefined) return 1;
  const requestsPerWait = (setting.requestRate ?? Infinity) * requiredWait(setting);
  const worthwhile = requestsPerWait < 0.03 ? 1 : requestsPerWait < 0.5 ? 4 : 16;
  const choices = delayChoices(setting, worthwhile, MOST_CHOSEN_SEGMENTS);
  if (given.channels === undefined) return Math.max(...choices);
  // Channels that are given may hold far more segments than the wait needs.
  const plainSegments = 2 ** given.channels - 1;
  const most = Math.min(MOST_CHOSEN_SEGMENTS, finestCut(setting));
  return choices.findLast((delaySlots) => delaySlots * plainSegments <= most) ?? 1;
}
