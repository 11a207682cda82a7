/**
 * Building blocks for protocols that send equal segments in equal slots. They are for protocol authors. To
 * use a protocol, start with its own package, such as `@rondocast/protocol-cbhd`.
 *
 * ```ts
 * import { createGrid, periodicDesign } from '@rondocast/slotted';
 *
 * // Nine segments on three channels. The second sends 2 4 2 5.
 * const table = [{ rota: 1 }, { rota: [2, [4, 5]] }, { rota: [3, [6, 7], [8, 9]] }];
 * const design = periodicDesign({}, createGrid(900, 9), table);
 * design.guarantees.wait; // 100
 * design.tune?.(42); // when to play, and which channels to listen to
 * ```
 *
 * Segments count from 1, and slots and channels from 0.
 *
 * @packageDocumentation
 */
export { createGrid, dueSlots, type Grid, oncePerSlot } from './grid.js';
export { chooseLanes, type Lane, type LaneLayout, type LaneRule, type Visit } from './lanes.js';
export {
  liveDeadlineDesign,
  type LiveOptions,
  liveOptions,
  type LiveTable,
  liveTableDesign,
} from './live.js';
export type { Overrun } from './live-rule.js';
export { onDemandDesign, type Placement } from './on-demand.js';
export { type PeriodicChannel, periodicDesign } from './periodic.js';
export type { Cell, Recaster } from './recasts.js';
export { inTurn, type Rota } from './rota.js';
export { SegmentSender } from './segment-sender.js';
export {
  checkSegments,
  chooseSize,
  delayChoices,
  finestCut,
  segmentsForWait,
  type Size,
  sizeOptions,
  type SizeRule,
} from './sizing.js';
export { describeTable, type TableChannel } from './table.js';
export { chooseTable, type TableFamily } from './table-family.js';
export { Timeline } from './timeline.js';
