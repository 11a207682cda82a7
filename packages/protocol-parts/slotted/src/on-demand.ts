import type { Design, Listen, Output, Scheduler } from '@rondocast/model';
import { dueSlots, type Grid, oncePerSlot } from './grid.js';
import { type Lane, type LaneLayout, visitGuarantees } from './lanes.js';
import { inTurn } from './rota.js';
import { SegmentSender } from './segment-sender.js';
import { describeTable } from './table.js';
import { Timeline } from './timeline.js';

/** Picks a free slot for `segment`, from `opening` to `deadline`. A viewer's segments come in rising order. */
export type Placement = (segment: number, opening: number, deadline: number, timeline: Timeline) => number;

/**
 * The design of a protocol that sends a lane's segments only when a viewer lacks them. `placement` is called once
 * for each lane of each scheduler.
 *
 * A segment is booked only when it has no booking that the newest viewer can hear, so that viewer's window holds
 * at most one of each. The window is at least as long as the lane has segments: there is always a free slot.
 */
export function onDemandDesign<Options>(
  options: Partial<Options>,
  layout: LaneLayout,
  placement: (lane: Lane) => Placement,
): Design<Options> {
  const { grid } = layout;
  const lanes = withLongestVisits(layout);
  return {
    options,
    guarantees: visitGuarantees(grid, lanes),
    describe: () =>
      describeTable(
        grid.segments,
        lanes.map(({ first, count }) => ({ rota: inTurn(first, count) })),
      ),
    createScheduler: (output) => laneScheduler(output, grid, lanes, placement),
  };
}

/**
 * Makes each visit as long as it can be: until the lane's last segment is due, or until the viewer's tuner is
 * needed for another lane. Segments can then be sent later, so that more viewers share them.
 */
function withLongestVisits({ grid, lanes, tuners }: LaneLayout): Lane[] {
  return lanes.map((lane, index) => {
    const due = dueSlots(lane.first + lane.count - 1, grid.delaySlots);
    const needed = index + tuners < lanes.length ? lanes[index + tuners].offset : Infinity;
    return { ...lane, span: Math.min(due, needed) - lane.offset };
  });
}

function laneScheduler(
  output: Output,
  grid: Grid,
  lanes: readonly Lane[],
  placement: (lane: Lane) => Placement,
): Scheduler {
  const { slotLength, delaySlots } = grid;
  const sender = new SegmentSender(grid, output);
  const channels = lanes.map((lane) => ({ lane, timeline: new Timeline(lane.span), place: placement(lane) }));
  const receive = oncePerSlot(grid, (requestSlot) => {
    const listens = channels.map(({ lane, timeline, place }, channel): Listen => {
      const opening = requestSlot + 1 + lane.offset;
      const missed = timeline.lastBooked < 0 ? inTurn(lane.first, lane.count) : [];
      timeline.open(opening, missed);
      for (const segment of missed.sort((a, b) => a - b)) {
        const deadline = Math.min(requestSlot + dueSlots(segment, delaySlots), opening + lane.span - 1);
        const slot = place(segment, opening, deadline, timeline);
        timeline.book(slot, segment);
        sender.send(channel, slot, segment);
      }
      return { channel, start: opening * slotLength, end: (timeline.lastBooked + 1) * slotLength };
    });
    sender.flush();
    return { play: (requestSlot + delaySlots) * slotLength, listens };
  });
  // A booking never changes, so it is sent when it is made and passing time has nothing to add.
  return { request: ({ viewer, time }) => output.admit(viewer, receive(time)), advance() {} };
}
