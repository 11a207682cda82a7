import { RangeSet } from '@rondocast/core';
import { finishTime, type Plan, type Reception } from '@rondocast/model';
import type { WireRate } from '../link/coding.js';

/** Overlaps shorter than this come of rounding. */
const SLIVER_SECONDS = 1e-4;

/** A listen to a live event has no end. It is booked this far ahead, and again as time passes. */
const LIVE_HORIZON_SECONDS = 3600;

/** The channels that a title's viewers listen to, and when. A schedule sends nothing outside these times. */
export class ListenedChannels {
  readonly #plan: Plan;
  readonly #times = new Map<number, RangeSet>();

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  /** `now` is on the title's clock. */
  add(reception: Reception, now: number): void {
    const { protocol, setting } = this.#plan;
    const finish = protocol.live ? now + LIVE_HORIZON_SECONDS : finishTime(reception, setting.video);
    for (const { channel, start, end } of reception.listens) {
      const times = this.#times.get(channel) ?? new RangeSet();
      this.#times.set(channel, times);
      times.add(Math.max(start, now), Math.min(end, finish));
    }
  }

  /** Whether anyone listens to `channel` between two times. */
  has(channel: number, start: number, end: number): boolean {
    const sliver = Math.min(SLIVER_SECONDS, (end - start) / 4);
    return this.#times.get(channel)?.overlaps(start + sliver, end - sliver) ?? false;
  }

  /**
   * The most that the schedule can send in each second from `origin` on, in bits a second. Each channel counts as a
   * whole stream, though together they never count for more than the plan guarantees.
   */
  loads(origin: number, { perChannel, perGroup }: WireRate): number[] {
    const { maxChannels = Infinity } = this.#plan.guarantees;
    const edges = [...this.#times.values()].flatMap(({ ranges }) =>
      ranges.flatMap(([start, end]) => [
        { time: start - origin, change: 1 },
        { time: end - origin, change: -1 },
      ]),
    );
    edges.sort((a, b) => a.time - b.time);
    const loads = new Array<number>(Math.max(0, Math.ceil(edges.at(-1)?.time ?? 0))).fill(0);
    let channels = 0;
    for (const [index, { time, change }] of edges.entries()) {
      channels += change;
      const until = edges.at(index + 1)?.time ?? time;
      if (until - time < SLIVER_SECONDS) continue;
      const load = Math.min(channels, maxChannels) * perChannel + channels * perGroup;
      for (let second = Math.max(0, Math.floor(time)); second < until; second++) {
        loads[second] = Math.max(loads[second], load);
      }
    }
    return loads;
  }
}
