/** For each segment from 1, the slots of one period in which it is recast. Entry 0 is empty. */
export type Recasts = readonly (readonly number[])[];

/**
 * Slots examined before the solver gives up on one length. It counts work and not time, so that every machine
 * builds the same table.
 */
const WORK = 4_000_000;

/**
 * How much the price of an overfull slot rises each round, and how much more a full slot costs than a free
 * one.
 */
const PRICE_RISE = 0.05;
const CROWDING = 0.3;

/**
 * Looks for a table of period `segments` with `capacity` recasts a slot. Segment i is live in slot i − 1, and
 * must come again at least every i slots, round the end of the period too.
 */
export function solve(segments: number, capacity: number): Recasts | undefined {
  const load = new Int32Array(segments);
  const recasts = placeLate(load, capacity);
  return negotiate(recasts, load, capacity) ? recasts : undefined;
}

/**
 * Gives each segment in turn the latest free slot that it can. Figure 12 counts from multiples of i instead of
 * from the previous recast, so a recast that has to come early leaves too long a gap behind it.
 */
function placeLate(load: Int32Array, capacity: number): number[][] {
  const period = load.length;
  const back = new Int32Array(period).fill(1);
  const recasts: number[][] = [[]];
  for (let segment = 1; segment <= period; segment++) {
    const slots: number[] = [];
    for (let last = segment - 1; last < period - 1;) {
      const deadline = last + segment;
      let free = deadline;
      while (free > last && load[free % period] >= capacity) free -= back[free % period];
      free = Math.max(free, last);
      for (let slot = deadline; slot > free;) {
        const step = back[slot % period];
        back[slot % period] = slot - free;
        slot -= step;
      }
      last = free > last ? free : deadline;
      load[last % period]++;
      slots.push(last % period);
    }
    recasts.push(slots);
  }
  return recasts;
}

/** Moves the segments of overfull slots to their cheapest paths, and raises those slots' prices each round. */
function negotiate(recasts: number[][], load: Int32Array, capacity: number): boolean {
  const period = load.length;
  const isOverfull = (slot: number): boolean => load[slot] > capacity;
  const basePrice = new Float64Array(period).fill(1);
  const price = new Float64Array(period);
  const cheapestPath = pathFinder(price);
  const change = (slot: number, by: number): void => {
    load[slot] += by;
    price[slot] = basePrice[slot] * (1 + CROWDING * Math.max(0, load[slot] + 1 - capacity));
  };
  for (let work = 0; load.some((_, slot) => isOverfull(slot)); work += capacity * period) {
    for (let slot = 0; slot < period; slot++) {
      if (isOverfull(slot)) basePrice[slot] += PRICE_RISE;
      change(slot, 0);
    }
    for (let segment = period; segment >= 1; segment--) {
      if (!recasts[segment].some(isOverfull)) continue;
      if ((work += period) > WORK) return false;
      for (const slot of recasts[segment]) change(slot, -1);
      recasts[segment] = cheapestPath(segment);
      for (const slot of recasts[segment]) change(slot, 1);
    }
  }
  return true;
}

/** Finds the cheapest slots by which a segment gets from its live slot round to the same slot again. */
function pathFinder(price: Float64Array): (segment: number) => number[] {
  const period = price.length;
  const cost = new Float64Array(period + 1);
  const previous = new Int32Array(period + 1);
  const window = new Int32Array(period + 1);
  return (segment) => {
    const slotAt = (step: number): number => (segment - 1 + step) % period;
    // `window` holds the steps within reach, in rising order of cost.
    window[0] = 0;
    for (let step = 1, head = 0, tail = 1; step <= period; step++) {
      if (window[head] < step - segment) head++;
      previous[step] = window[head];
      cost[step] = cost[window[head]] + price[slotAt(step)];
      while (tail > head && cost[window[tail - 1]] >= cost[step]) tail--;
      window[tail++] = step;
    }
    const slots: number[] = [];
    for (let step = previous[period]; step > 0; step = previous[step]) slots.push(slotAt(step));
    return slots;
  };
}
