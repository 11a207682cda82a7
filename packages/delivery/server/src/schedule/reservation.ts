import type { Plan, Reception } from '@rondocast/model';
import type { Budget } from '../link/budget.js';
import type { WireRate } from '../link/coding.js';
import { ListenedChannels } from './load.js';

/** Where a title's clock stands. */
export interface TitleTime {
  readonly now: number;
  /** The server's time at the title's time 0. */
  readonly epoch: number;
}

/**
 * The part of a capped link that one title's schedule has reserved: every channel that a viewer listens to. Only
 * what someone listens to is sent, so a request can be turned away after the protocol has answered it.
 */
export class Reservation {
  readonly #budget: Budget;
  readonly #plan: Plan;
  readonly #rate: () => WireRate;
  #channels: ListenedChannels;
  /** Bits a second, for each second of the server's clock from `#origin` on. */
  #loads: number[] = [];
  #origin = 0;

  constructor(budget: Budget, plan: Plan, rate: () => WireRate) {
    this.#budget = budget;
    this.#plan = plan;
    this.#rate = rate;
    this.#channels = new ListenedChannels(plan);
  }

  /** Reserves what one more reception needs. If that does not fit, the caller must `renew` without it. */
  add(reception: Reception, time: TitleTime): boolean {
    this.#channels.add(reception, time.now);
    return this.#update(time);
  }

  /** Reserves what these receptions need, and gives back the rest. */
  renew(receptions: Iterable<Reception>, time: TitleTime): void {
    this.#channels = new ListenedChannels(this.#plan);
    for (const reception of new Set(receptions)) this.#channels.add(reception, time.now);
    this.#update(time);
  }

  #update({ now, epoch }: TitleTime): boolean {
    const origin = Math.floor(epoch + now);
    const before = this.#loads.slice(origin - this.#origin);
    const loads = this.#channels.loads(origin - epoch, this.#rate());
    const changeIn = (second: number): number => (loads.at(second) ?? 0) - (before.at(second) ?? 0);
    const seconds = Math.max(loads.length, before.length);
    let fits = true;
    for (let start = 0, end = 1; start < seconds; end++) {
      const change = changeIn(start);
      if (end < seconds && changeIn(end) === change) continue;
      if (change !== 0 && !this.#budget.reserve(change, origin + start, origin + end) && change > 0)
        fits = false;
      start = end;
    }
    this.#loads = loads;
    this.#origin = origin;
    return fits;
  }
}
