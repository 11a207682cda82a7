import { firstIndex } from '@rondocast/core';
import { forEachRecurrence } from './rota.js';
import type { TableChannel } from './table.js';

/** One slot of one channel, which holds one segment. */
export interface Cell {
  /** Counted from 0. */
  readonly channel: number;
  /** Counted from 0, at the start of the event. */
  readonly slot: number;
}

/** Picks the cell in which a segment is sent again, in a slot from `opening` to `deadline`. */
export type Recaster = (segment: number, opening: number, deadline: number) => Cell;

/** Recasts each segment in its next cell of a table. The entries of one segment must share one period. */
export function tableRecaster(table: readonly TableChannel[]): Recaster {
  const entries: { period: number; cells: Cell[] }[] = [];
  table.forEach(({ rota, start = 0 }, channel) => {
    forEachRecurrence(rota, ({ segment, phase, period }) => {
      (entries[segment] ??= { period, cells: [] }).cells.push({ channel, slot: (start + phase) % period });
    });
  });
  entries.forEach(({ cells }) => cells.sort((a, b) => a.slot - b.slot));
  return (segment, opening) => {
    const { period, cells } = entries[segment];
    const phase = opening % period;
    const next = firstIndex(cells.length, (index) => cells[index].slot >= phase);
    const { channel, slot } = cells[next % cells.length];
    return { channel, slot: opening - phase + slot + (next === cells.length ? period : 0) };
  };
}

/** The recasts that are booked and not yet sent, on any number of channels. */
export class RecastBookings {
  readonly #rows = new Map<number, number[]>();
  readonly #latest = new Map<number, Cell>();

  /** The booking of `segment` that was made last, unless it has been sent. */
  find(segment: number): Cell | undefined {
    return this.#latest.get(segment);
  }

  isFree({ channel, slot }: Cell): boolean {
    return !this.#rows.get(slot)?.[channel];
  }

  /** The lowest channel from `first` on that is free in `slot`. */
  freeCell(slot: number, first: number): Cell {
    const row = this.#rows.get(slot) ?? [];
    let channel = first;
    while (row[channel]) channel++;
    return { channel, slot };
  }

  book(segment: number, cell: Cell): void {
    const row = this.#rows.get(cell.slot) ?? [];
    row[cell.channel] = segment;
    this.#rows.set(cell.slot, row);
    this.#latest.set(segment, cell);
  }

  /** Removes the bookings of `slot`, and gives their segments by channel. Free channels are holes. */
  take(slot: number): number[] {
    const row = this.#rows.get(slot) ?? [];
    this.#rows.delete(slot);
    row.forEach((segment) => {
      if (this.#latest.get(segment)?.slot === slot) this.#latest.delete(segment);
    });
    return row;
  }
}
