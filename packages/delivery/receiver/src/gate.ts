import type { Moment } from './alarm.js';
import type { Audience, Placement } from './players/audience.js';
import type { Segment } from './players/segment-index.js';
import type { Stretch } from './players/stretch.js';
import { NOTICE_SECONDS, SLACK_SECONDS, WAITING_SECONDS } from './reception/bookings.js';
import type { Context } from './reception/context.js';
import type { Enrolment } from './reception/enrolment.js';
import type { Offer } from './reception/offer.js';
import type { Supply } from './reception/supply.js';
import { Refusal } from './refusal.js';

/** A newcomer whose segment is in the store is given it after this, even if the server has not answered. */
const GRANT_SECONDS = 0.5;
/** After a refusal, newcomers are refused for this long without asking. Players try one segment after another. */
const REFUSAL_SECONDS = 0.9;

/** The parts of a title that a gate looks at. */
export interface GateView {
  /** The title's outline, store and settings. */
  readonly context: Context;
  /** Its players. */
  readonly audience: Audience;
  /** Which of its files players are offered. */
  readonly offer: Offer;
  /** Its request for the protocol's schedule. */
  readonly enrolment: Enrolment;
  /** What brings its files into the store. */
  readonly supply: Supply;
  /** The title is being saved, so nothing is paced, and a schedule's refusal is waited out. */
  readonly download: boolean;
}

/** Decides when a player is given its playlist and each of its segments, and who is refused. */
export class Gate {
  readonly #view: GateView;
  readonly #refused = new WeakMap<Stretch, Refusal>();
  #last: { readonly refusal: Refusal; readonly until: number } | undefined;

  constructor(view: GateView) {
    this.#view = view;
  }

  /** The refusal that a newcomer would get without the server being asked. */
  standingRefusal(now: number): Refusal | undefined {
    const { enrolment, download } = this.#view;
    const { text = '', retryAt } = enrolment.schedule?.notice ?? {};
    if (retryAt !== undefined && !download) return new Refusal(text, retryAt - now);
    return this.#last && now < this.#last.until ? this.#last.refusal : undefined;
  }

  /** The server has refused a cursor of `stretch`. A player that has been given media waits instead. */
  refuse(stretch: Stretch, refusal: Refusal, now: number): void {
    const { context, download } = this.#view;
    if (stretch.player.playing) return;
    if (!download && !this.standingRefusal(now)) context.say('warn', 'refused', `${refusal.message}.`);
    this.#last = { refusal, until: now + REFUSAL_SECONDS };
    this.#dismiss(stretch, refusal);
  }

  /** Whether a player that has opened the title may have its playlist. Throws a `Refusal`. */
  mayStart(moment: Moment): boolean {
    const { enrolment, offer } = this.#view;
    if (offer.isUnderWay) return true;
    const refusal = this.standingRefusal(moment.now);
    if (refusal) throw refusal;
    return moment.reached(enrolment.playsAt(0, moment.now)) && offer.begin();
  }

  /** Whether a request may be answered. Throws a `Refusal`. */
  mayHand(placement: Placement, moment: Moment): boolean {
    const { stretch, ask } = placement;
    const standing = this.isAccepted(placement) ? undefined : this.standingRefusal(moment.now);
    const wasStated = this.#view.supply.wants?.bookings.all.has(ask.cursor);
    if (standing && !wasStated) this.#dismiss(stretch, standing);
    const refusal = this.#refused.get(stretch);
    if (refusal) throw refusal;
    // Answering in order keeps a player's parallel requests close together, so they are not taken for jumps.
    if (ask.segment !== ask.cursor.next || !this.#view.context.store.isVerified(ask.segment.file))
      return false;
    return (
      (stretch.started || this.#mayBegin(placement, moment)) && this.allows(stretch, ask.segment, moment)
    );
  }

  /**
   * Whether the player is far enough on to be given `segment`. There is no limit once all the rest of the track is in
   * the store, since reading ahead then costs the server nothing.
   */
  allows(stretch: Stretch, segment: Segment, moment: Moment): boolean {
    return this.#view.download || this.#hasRest(segment) || stretch.allows(segment, moment);
  }

  /** Whether a request can no longer be refused. */
  isAccepted({ stretch, ask }: Placement): boolean {
    const { enrolment, supply } = this.#view;
    if (stretch.player.playing || this.#hasRest(ask.segment)) return true;
    if (stretch.onSchedule) return enrolment.schedule?.timeline !== undefined;
    return !supply.wants || supply.wants.bookings.all.get(ask.cursor)?.granted === true;
  }

  #mayBegin(placement: Placement, moment: Moment): boolean {
    const { context, enrolment, supply } = this.#view;
    const { stretch, ask } = placement;
    if (stretch.onSchedule)
      return moment.reached(enrolment.playsAt(stretch.origin.file.position, moment.now));
    if (!this.isAccepted(placement) && !moment.reached(stretch.askedAt + GRANT_SECONDS)) return false;
    const { delay } = supply.wants?.bookings.all.get(ask.cursor) ?? {};
    const { trackSegments, number, start } = ask.segment;
    const after = trackSegments.at(number + 1);
    if (delay === undefined || !after) return true;
    // On a full link, each segment comes only at its deadline, so a player that started sooner would stall. Where
    // the link has room, it may start once it has one more segment in hand, or if the next is not needed for a while.
    const hasTime =
      context.store.isWhole(after.file) || after.start - start > context.settings.margin + NOTICE_SECONDS;
    if (hasTime && delay <= NOTICE_SECONDS) return true;
    return moment.reached(stretch.askedAt + WAITING_SECONDS + delay + SLACK_SECONDS);
  }

  #hasRest(segment: Segment): boolean {
    return this.#view.offer.ended && this.#view.supply.holdings.hasRest(segment);
  }

  #dismiss(stretch: Stretch, refusal: Refusal): void {
    this.#refused.set(stretch, refusal);
    this.#view.audience.dismiss(stretch);
  }
}
