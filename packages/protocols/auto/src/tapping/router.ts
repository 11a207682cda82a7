import { firstIndex } from '@rondocast/core';
import type { TappingLayout } from './layout.js';

/** One sending of a segment, from `slot` on. */
export interface Copy {
  readonly slot: number;
  readonly channel: number;
}

/** The segments from `first` up to `end`, which a viewer receives back to back from `slot` on. */
export interface Leg {
  readonly first: number;
  end: number;
  readonly slot: number;
  /** Where they are on the air already. Without a channel, they have to be sent. */
  readonly channel?: number;
}

/** Works out where each viewer gets each segment. */
export class Router {
  readonly #layout: TappingLayout;
  /** For each segment, its copies that are still to come, in time order. */
  readonly #copies: Copy[][];
  /**
   * How many channels the viewer being routed listens to, over time, in steps of the current segment's size.
   */
  readonly #load: Uint16Array;
  /** Entry i is the slots of media that the viewer being routed taps before segment i. */
  readonly #tapped: Float64Array;

  constructor(layout: TappingLayout) {
    this.#layout = layout;
    this.#copies = layout.segments.map(() => []);
    this.#load = new Uint16Array(layout.delaySlots + layout.segments.length + 2);
    this.#tapped = new Float64Array(layout.segments.length + 1);
  }

  /**
   * The legs of a viewer who asks during `slot`. It takes each segment in turn from the latest copy that it has
   * a channel and buffer for, or else from a new copy that goes out as late as it can. There is a channel for
   * that, because at most one of the earlier segments is still coming in by then.
   */
  route(slot: number): Leg[] {
    const { segments, delaySlots, clientChannels } = this.#layout;
    const load = this.#load.fill(0);
    // A viewer who starts at once still has the opening coming in.
    if (delaySlots === 0) load[1] = 1;
    const legs: Leg[] = [];
    let [step, origin, legEnd] = [1, slot, -1];
    for (let index = 0; index < segments.length; index++) {
      const { position, size } = segments[index];
      if (size > step) [step, origin] = [size, this.#coarsen(origin, delaySlots + position, step)];
      const due = slot + delaySlots + position;
      const copies = this.#copies[index];
      while (copies.length > 0 && copies[0].slot <= slot) copies.shift();
      let choice = copies.length - 1;
      while (choice >= 0 && load[copies[choice].slot / size - origin] >= clientChannels) choice--;
      const copy =
        choice >= 0 && this.#fitsBuffer(index, due - copies[choice].slot) ? copies[choice] : undefined;

      const start = copy?.slot ?? Math.floor(due / size) * size;
      load[start / size - origin]++;
      this.#tapped[index + 1] = this.#tapped[index] + (copy ? size : 0);
      const last = legs.at(-1);
      if (last && legEnd === start && last.channel === copy?.channel) last.end++;
      else legs.push({ first: index, end: index + 1, slot: start, channel: copy?.channel });
      legEnd = start + size;
    }
    return legs;
  }

  /** Lets later viewers tap a leg that is now to be sent on `channel`. */
  add({ first, end, slot }: Leg, channel: number): void {
    const { segments } = this.#layout;
    for (let index = first; index < end; index++) {
      this.#copies[index].push({ slot: slot + segments[index].position - segments[first].position, channel });
    }
  }

  /** Doubles the step of the load over the first `slots` slots. Returns the new number of the first step. */
  #coarsen(origin: number, slots: number, step: number): number {
    const load = this.#load;
    const odd = origin % 2;
    const used = Math.ceil(slots / step) + 1;
    for (let index = 0; index < used; index++) {
      const channels = load[index];
      load[index] = 0;
      const merged = (index + odd) >> 1;
      load[merged] = Math.max(load[merged], channels);
    }
    return (origin - odd) / 2;
  }

  /**
   * Whether the viewer has the buffer to take a segment `early` slots before it is due. While that segment
   * arrives, the earlier media that the viewer holds lies within `early` slots before it. Each such part was
   * either tapped, or was sent to this viewer and is then within one segment of being played.
   */
  #fitsBuffer(index: number, early: number): boolean {
    const { segments, delaySlots, bufferSlots } = this.#layout;
    // A viewer who starts at once plays up to a slot behind its slot's schedule.
    const lead = early + (delaySlots === 0 ? 1 : 0);
    if (lead <= bufferSlots) return true;
    const { position, size } = segments[index];
    const played = position + size - lead;
    const oldest = Math.max(0, firstIndex(index, (other) => segments[other].position > played) - 1);
    return this.#tapped[index] - this.#tapped[oldest] + 2 * size <= bufferSlots;
  }
}
