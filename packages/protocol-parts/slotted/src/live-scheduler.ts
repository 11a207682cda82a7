import { type Output, type Reception, type Request, type Scheduler, TIME_TOLERANCE } from '@rondocast/model';
import { type Grid, oncePerSlot } from './grid.js';
import {
  extensionCell,
  extensions,
  firstExtraChannel,
  handover,
  liveListens,
  type LiveRule,
} from './live-rule.js';
import { RecastBookings, type Cell } from './recasts.js';
import { segmentAt } from './rota.js';
import type { TableChannel } from './table.js';

/**
 * Sends an event on channel 0 as it happens. A viewer records that channel from the slot after its request, and
 * gets the segments that it missed from recasts, which it shares with other viewers.
 */
export class LiveScheduler implements Scheduler {
  readonly #output: Output;
  readonly #grid: Grid;
  readonly #rule: LiveRule;
  readonly #bookings = new RecastBookings();
  readonly #receive: (time: number) => Reception;
  /** The real length and its segments, once the event is over. */
  #length = Infinity;
  #segments = Infinity;
  #liveUntil = 0;
  #nextSlot = 0;

  constructor(output: Output, rule: LiveRule) {
    this.#output = output;
    this.#grid = rule.grid;
    this.#rule = rule;
    this.#receive = oncePerSlot(rule.grid, (requestSlot) => this.#book(requestSlot + 1));
  }

  request({ viewer, time }: Request): void {
    this.#output.admit(viewer, this.#receive(time));
  }

  advance(time: number): void {
    const until = Math.min(time, this.#length);
    this.#sendLive(0, Math.min(until, handover(this.#rule)));
    this.#sendLive(this.#rule.channels, until);
    while (this.#nextSlot * this.#grid.slotLength < time - TIME_TOLERANCE / 10)
      this.#sendRecasts(this.#nextSlot++);
  }

  endEvent(time: number): void {
    this.#length = time;
    this.#segments = Math.ceil((time - TIME_TOLERANCE / 10) / this.#grid.slotLength);
  }

  /** The segments that a viewer who starts in `slot` is no longer offered. */
  #dropped(slot: number): number {
    if (this.#rule.overrun === 'extend') return 0;
    return Math.max(0, Math.min(slot, this.#segments) - this.#grid.segments);
  }

  #book(opening: number): Reception {
    const { slotLength } = this.#grid;
    const dropped = this.#dropped(opening);
    const lastSlots: number[] = [];
    for (let segment = dropped + 1; segment <= Math.min(opening, this.#segments); segment++) {
      let cell = this.#bookings.find(segment);
      if (!cell || cell.slot < opening) {
        cell = this.#place(segment - dropped, opening);
        this.#bookings.book(segment, cell);
      }
      lastSlots[cell.channel] = Math.max(lastSlots[cell.channel] ?? 0, cell.slot);
    }
    const listens = liveListens(this.#rule, opening, lastSlots, this.#length);
    return { play: opening * slotLength, listens, ...(dropped > 0 && { from: dropped * slotLength }) };
  }

  /** A cell for the segment that a viewer who starts in slot `opening` plays as its `rank`th. */
  #place(rank: number, opening: number): Cell {
    const { recaster } = this.#rule;
    if (recaster && rank > this.#grid.segments) return extensionCell(this.#rule, rank, opening);
    const deadline = opening + rank - 1;
    // While the window rolls, every newcomer starts the same distance behind the live stream. Sending each
    // segment at its deadline then makes one continuous stream that all of them share.
    const rolling = this.#dropped(opening) > 0 && opening < this.#segments;
    const cell = rolling ? undefined : recaster?.(rank, opening, deadline);
    if (cell && this.#bookings.isFree(cell)) return cell;
    return this.#bookings.freeCell(deadline, firstExtraChannel(this.#rule));
  }

  #sendLive(channel: number, until: number): void {
    const start = this.#liveUntil;
    if (until <= start + TIME_TOLERANCE / 10) return;
    this.#output.send({ channel, start, end: until, from: start, to: until });
    this.#liveUntil = until;
  }

  #sendRecasts(slot: number): void {
    const { slotLength } = this.#grid;
    const row = this.#bookings.take(slot);
    if (this.#rule.periodic) this.#fill(row, slot, this.#rule.periodic);
    row.forEach((segment, channel) => {
      if (segment > Math.min(slot, this.#segments)) return;
      const from = (segment - 1) * slotLength;
      const to = Math.min(segment * slotLength, this.#length);
      const start = slot * slotLength;
      this.#output.send({ channel, start, end: start + (to - from), from, to });
    });
  }

  /** Adds the cells of `slot` that nobody has booked. */
  #fill(row: number[], slot: number, table: readonly TableChannel[]): void {
    table.forEach(({ rota, start = 0 }, channel) => {
      const isLive = channel === 0 && slot < this.#grid.segments;
      const rank = isLive || slot < start ? 0 : segmentAt(rota, slot - start);
      if (rank > 0) row[channel] ??= this.#dropped(slot) + rank;
    });
    if (this.#rule.overrun === 'roll') return;
    for (const { channel, first } of extensions(this.#rule, Math.min(slot, this.#segments))) {
      if (slot + 1 >= 2 * first) row[channel] = first + ((slot + 1) % first);
    }
  }
}
