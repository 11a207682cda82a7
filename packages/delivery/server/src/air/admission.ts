import { finishTime, type Plan, type Reception } from '@rondocast/model';
import { LEAD_SECONDS, OBJECT_SECONDS } from '@rondocast/wire';
import type { Title } from '@rondocast/library';
import type { WireRate } from './coding.js';
import { forecast } from './forecast.js';
import { Booking, type Claim, type Link } from './link.js';

/** Each forecast replays all requests since the title was last idle. */
const MOST_FORECAST_REQUESTS = 64;
/** Requests that come this soon after a refused one get the same answer, with no forecast. */
const REFUSAL_SECONDS = 1;

/** The title as it is at the moment. Times are on its clock. */
export interface Situation {
  readonly title: Title;
  readonly plan: Plan;
  rate(): WireRate;
  /** The server's time at the title's time 0. */
  epoch(): number;
  /** The scheduler has been driven up to this time. */
  horizon(): number;
  /** Of all who are watching. */
  receptions(): Iterable<Reception>;
}

/**
 * Holds one on-demand title to a capped link. While the title has had few requests it books exactly what a
 * forecast says it will send. After that, or if it is live, it books every channel that a viewer listens to,
 * which is more, but holds whatever the scheduler does.
 */
export class Admission {
  readonly #link: Link;
  readonly #situation: Situation;
  /** Absent once it has stopped making forecasts. */
  #arrivals: number[] | undefined;
  #booking: Booking;
  #refusal = { at: -Infinity, until: 0 };
  readonly #speeds = new Map<number, number>();

  constructor(link: Link, situation: Situation) {
    this.#link = link;
    this.#situation = situation;
    this.#arrivals = situation.plan.protocol.live ? undefined : [];
    this.#booking = this.#bookingOf([]);
    link.hold(situation.title, this.#booking);
  }

  /** Called before the scheduler hears of a request. Gives the seconds to wait if it does not fit. */
  beforeRequest(): number | undefined {
    if (!this.#arrivals) return undefined;
    const now = this.#situation.horizon();
    if (now < this.#refusal.at + REFUSAL_SECONDS) return this.#refusal.until - now;
    const arrivals = [...this.#arrivals, now];
    const ahead =
      arrivals.length <= MOST_FORECAST_REQUESTS ? forecast(this.#situation.plan, arrivals) : undefined;
    const epoch = this.#situation.epoch();
    const exact = ahead?.claims.map((claim) => ({
      ...claim,
      start: claim.start + epoch,
      end: claim.end + epoch,
    }));
    // What is just before the horizon is still to be sent.
    const present = this.#current().map((claim) => ({ ...claim, end: Math.min(claim.end, now + epoch) }));
    const wait = this.#tryToBook([...present, ...(exact ?? this.#allListens())]);
    if (wait === undefined) this.#arrivals = ahead && arrivals;
    else this.#refusal = { at: now, until: now + wait };
    return wait;
  }

  /** Called when the scheduler admits a viewer. Gives the seconds to wait if its listens do not fit. */
  onAdmit(reception: Reception): number | undefined {
    const extra = this.#unbooked(reception);
    return extra.length === 0 ? undefined : this.#tryToBook([...this.#current(), ...extra]);
  }

  /** Someone who is watching is never turned away. */
  onRetune(reception: Reception): void {
    const extra = this.#unbooked(reception);
    if (extra.length > 0) this.#hold(this.#bookingOf([...this.#current(), ...extra]));
  }

  /** A channel that is listened to is taken to run at the play rate, until it is seen to run faster. */
  onSend(channel: number, speed: number): void {
    if (speed > (this.#speeds.get(channel) ?? 1)) this.#speeds.set(channel, speed);
  }

  /** The scheduler cannot take back a stream whose viewers were refused or have gone, so it is not sent. */
  allows(claim: Claim): boolean {
    return this.#booking.overlaps(claim);
  }

  /** Frees what only viewers who have gone were listening to. */
  trim(): void {
    if (!this.#arrivals) this.#hold(this.#bookingOf(this.#allListens()));
  }

  #tryToBook(claims: readonly Claim[]): number | undefined {
    const booking = this.#bookingOf(claims);
    const start = this.#situation.horizon() + this.#situation.epoch();
    const until = this.#link.overfullUntil(this.#situation.title, booking, start);
    if (until === undefined) this.#hold(booking);
    return until === undefined ? undefined : until - start;
  }

  #hold(booking: Booking): void {
    this.#booking = booking;
    this.#link.hold(this.#situation.title, booking);
  }

  #bookingOf(claims: readonly Claim[]): Booking {
    return new Booking(claims, this.#situation.rate(), this.#situation.plan.guarantees.maxChannels);
  }

  #current(): Claim[] {
    return this.#booking.claimsAfter(this.#situation.horizon() + this.#situation.epoch() - 2 * LEAD_SECONDS);
  }

  #unbooked(reception: Reception): Claim[] {
    return this.#arrivals ? [] : this.#listens(reception).filter((claim) => !this.#booking.covers(claim));
  }

  #allListens(): Claim[] {
    return [...new Set(this.#situation.receptions())].flatMap((reception) => this.#listens(reception));
  }

  /** An object that overlaps a listen is sent whole, so a claim is wider than its listen. */
  #listens(reception: Reception): Claim[] {
    const { title } = this.#situation;
    const epoch = this.#situation.epoch();
    const past = this.#situation.horizon() - 2 * LEAD_SECONDS;
    const finish = title.ended ? finishTime(reception, title.layout) : Infinity;
    return reception.listens
      .filter(({ start, end }) => Math.min(end, finish) > Math.max(start, past))
      .map(({ channel, start, end }) => ({
        channel,
        start: epoch + Math.max(start, past) - OBJECT_SECONDS,
        end: epoch + Math.min(end, finish) + OBJECT_SECONDS,
        speed: this.#speeds.get(channel),
      }));
  }
}
