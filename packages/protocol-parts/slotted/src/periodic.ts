import { broadcastScheduler, type Design, type Reception, type Transmission } from '@rondocast/model';
import { type Grid, oncePerSlot, segmentRun } from './grid.js';
import { type Visit, visitGuarantees } from './lanes.js';
import { forEachRecurrence, type Rota, segmentAt } from './rota.js';
import { tableBufferSlots } from './table-buffer.js';
import { describeTable } from './table.js';

/** A channel that is on the air from slot 0, whether or not anyone listens. */
export interface PeriodicChannel {
  /** Holds at least one segment, and none twice. */
  readonly rota: Rota;
  /** Slots that a viewer lets pass before it tunes in. Default 0. */
  readonly offset?: number;
}

/**
 * The design of a broadcast that repeats a table for ever. A viewer stays on each channel until its rarest segment
 * has come round, and the table must bring every segment round before it is due.
 */
export function periodicDesign<Options>(
  options: Partial<Options>,
  grid: Grid,
  channels: readonly PeriodicChannel[],
): Design<Options> {
  const { slotLength, delaySlots } = grid;
  const visits = channels.map(visitTo);
  const guarantees = visitGuarantees(grid, visits);
  const receive = (requestSlot: number): Reception => ({
    play: (requestSlot + delaySlots) * slotLength,
    listens: visits.map(({ offset, span }, channel) => ({
      channel,
      start: (requestSlot + 1 + offset) * slotLength,
      end: (requestSlot + 1 + offset + span) * slotLength,
    })),
  });
  return {
    options,
    guarantees: {
      ...guarantees,
      clientBuffer: Math.min(guarantees.clientBuffer, tableBufferSlots(grid, channels) * slotLength),
    },
    describe: () => describeTable(grid.segments, channels),
    tune: oncePerSlot(grid, receive),
    createScheduler: (output) =>
      broadcastScheduler(
        output,
        channels.map(({ rota }, channel) => transmissions(grid, channel, rota)),
        oncePerSlot(grid, receive),
      ),
  };
}

function visitTo({ rota, offset = 0 }: PeriodicChannel): Visit {
  let [count, span] = [0, 0];
  forEachRecurrence(rota, ({ period }) => {
    count++;
    span = Math.max(span, period);
  });
  if (count === 0) throw new RangeError('a periodic channel must hold a segment');
  return { offset, span, count };
}

function* transmissions(grid: Grid, channel: number, rota: Rota): Generator<Transmission> {
  for (let slot = 0, count = 1; ; slot += count, count = 1) {
    const segment = segmentAt(rota, slot);
    if (segment === 0) continue;
    while (segmentAt(rota, slot + count) === segment + count) count++;
    yield segmentRun(grid, channel, slot, segment, count);
  }
}
