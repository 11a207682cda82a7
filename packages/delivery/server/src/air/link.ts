import { RangeSet } from '@rondocast/wire';
import type { WireRate } from './coding.js';

/** Overlaps shorter than this come of rounding. */
const SLIVER_SECONDS = 1e-4;
const ROUNDING_BITS_PER_SECOND = 1e-3;

/** A stretch of the server's clock for which a channel is needed. */
export interface Claim {
  readonly channel: number;
  readonly start: number;
  readonly end: number;
  /** In multiples of the play rate. Default 1. */
  readonly speed?: number;
}

/** From `time` on, the load is higher by `change` bits a second. */
type Step = readonly [time: number, change: number];

/** What one title is promised of the link. It never changes: a title that needs more makes a new one. */
export class Booking {
  readonly steps: Step[] = [];
  /** Bits a second. */
  readonly peak: number = 0;
  readonly #channels = new Map<number, { times: RangeSet; speed: number }>();

  /** Whatever is claimed, a plan never sends more than its `maxChannels` at once, though on any number of slow groups. */
  constructor(claims: Iterable<Claim>, { perChannel, perGroup }: WireRate, maxChannels = Infinity) {
    for (const { channel, start, end, speed = 1 } of claims) {
      const booked = this.#channels.get(channel) ?? { times: new RangeSet(), speed };
      this.#channels.set(channel, booked);
      booked.times.add(start, end);
      booked.speed = Math.max(booked.speed, speed);
    }
    const edges = [...this.#channels.values()].flatMap(({ times, speed }) =>
      times.ranges.flatMap(([start, end]) => [
        { time: start, speed, groups: 1 },
        { time: end, speed: -speed, groups: -1 },
      ]),
    );
    let [speed, groups, load] = [0, 0, 0];
    edges.sort((a, b) => a.time - b.time);
    for (const [index, edge] of edges.entries()) {
      speed += edge.speed;
      groups += edge.groups;
      const after = Math.min(speed, maxChannels) * perChannel + groups * perGroup;
      const passing = edges[index + 1]?.time - edge.time < SLIVER_SECONDS;
      if (passing || edge.time === Infinity || after === load) continue;
      this.steps.push([edge.time, after - load]);
      this.peak = Math.max(this.peak, (load = after));
    }
  }

  /** The claims that are not over at `time`. */
  claimsAfter(time: number): Claim[] {
    return [...this.#channels].flatMap(([channel, { times, speed }]) =>
      times.ranges.filter(([, end]) => end > time).map(([start, end]) => ({ channel, start, end, speed })),
    );
  }

  covers({ channel, start, end }: Claim): boolean {
    return this.#channels.get(channel)?.times.covers(start, end) ?? false;
  }

  overlaps({ channel, start, end }: Claim): boolean {
    const sliver = Math.min(SLIVER_SECONDS, (end - start) / 4);
    return this.#channels.get(channel)?.times.overlaps(start + sliver, end - sliver) ?? false;
  }
}

/** Shares the multicast part of a capped link among its holders. */
export class Link {
  readonly #bookings = new Map<object, Booking>();
  readonly #bitsPerSecond: number;

  constructor(bitsPerSecond: number) {
    this.#bitsPerSecond = bitsPerSecond;
  }

  /** Bits a second that are not booked for ever. */
  get room(): number {
    const steps = [...this.#bookings.values()].flatMap((booking) => booking.steps);
    return this.#bitsPerSecond - steps.reduce((sum, [, change]) => sum + change, 0);
  }

  /** Until when the link would be overfull, from `start` on, if `holder` had `booking` in place of its own. */
  overfullUntil(holder: object, booking: Booking, start: number): number | undefined {
    const others = [...this.#bookings].flatMap(([other, { steps }]) => (other === holder ? [] : steps));
    const steps = [...others, ...booking.steps].sort((a, b) => a[0] - b[0]);
    let load = 0;
    let until: number | undefined;
    for (const [index, [time, change]] of steps.entries()) {
      load += change;
      const next = steps.at(index + 1)?.[0] ?? Infinity;
      const lasts = next - Math.max(time, start) > SLIVER_SECONDS;
      if (lasts && load > this.#bitsPerSecond + ROUNDING_BITS_PER_SECOND) until = next;
    }
    return until;
  }

  hold(holder: object, booking: Booking): void {
    this.#bookings.set(holder, booking);
  }

  release(holder: object): void {
    this.#bookings.delete(holder);
  }
}

/** A steady load that never ends. */
export function permanentBooking(bitsPerSecond: number): Booking {
  return new Booking([{ channel: 0, start: 0, end: Infinity }], { perChannel: bitsPerSecond, perGroup: 0 });
}
