import type { Plan, Reception, Transmission } from '@rondocast/model';
import type { Budget } from '../link/budget.js';
import type { WireRate } from '../link/coding.js';
import type { Cut } from './cutter.js';
import { ListenedChannels } from './load.js';
import { NeededListens } from './needed-listens.js';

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
  /** Absent for a live event, whose media does not exist yet. */
  #needed: NeededListens | undefined;
  /** Bits a second, for each second of the server's clock from `#origin` on. */
  #loads: number[] = [];
  #origin = 0;

  constructor(budget: Budget, plan: Plan, rate: () => WireRate) {
    this.#budget = budget;
    this.#plan = plan;
    this.#rate = rate;
    this.#channels = new ListenedChannels(plan);
  }

  /** The protocol is starting afresh, with its clock at 0. */
  restart(): void {
    this.#needed = this.#plan.protocol.live ? undefined : new NeededListens(this.#plan.setting.video);
  }

  /** Takes each transmission as the protocol issues it. */
  note(transmission: Transmission): void {
    this.#needed?.add(transmission);
  }

  /** Whether an object, with times on the title's clock, lies in what is reserved. */
  covers({ channel, start, end }: Cut): boolean {
    return this.#channels.has(channel, start, end);
  }

  /** Reserves what one more reception needs. If that does not fit, the caller must `renew` without it. */
  add(reception: Reception, time: TitleTime): boolean {
    this.#needed?.forget(time.now);
    this.#include(reception, time);
    return this.#update(time);
  }

  /** Reserves what these receptions need, and gives back the rest. */
  renew(receptions: Iterable<Reception>, time: TitleTime): void {
    this.#channels = new ListenedChannels(this.#plan);
    for (const reception of new Set(receptions)) this.#include(reception, time);
    this.#update(time);
  }

  #include(reception: Reception, { now }: TitleTime): void {
    this.#channels.add(this.#needed?.narrow(reception) ?? reception, now);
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
