import { randomInt } from 'node:crypto';
import type { Title } from '@rondocast/library';
import { formatBits, formatDuration, InputError, type Plan, UnfitError } from '@rondocast/model';
import { messageOf, type TitleStatus } from '@rondocast/wire';
import type { Context } from '../context.js';
import type { GroupBlock } from '../groups.js';
import { Meter } from '../link/meter.js';
import { ANNOUNCEMENT_BITS_PER_SECOND } from '../schedule/announcer.js';
import type { Broadcast } from '../schedule/broadcast.js';
import { type Listing, type Offer, statusOf } from './listing.js';
import { groupsNeeded, planByDeadline, planSchedule, type Terms } from './plan.js';
import { ServedTitle } from './served-title.js';

/** Before a title is planned, the sender is handed this many times the longest planning so far, up to a limit. */
const PLANNING_COVER = { times: 2, mostSeconds: 20 };
/** Planning that is quicker than this fits within what the sender always has in hand. */
const QUICK_PLANNING_SECONDS = 0.1;

/** An offered title that nobody has used for this long is closed. Opening it again is quick. */
const IDLE_SECONDS = 120;

/** The titles that a server lists, and those of them that are open. */
export class Lineup {
  readonly #offered = new Map<string, Listing>();
  /** With what gives back the groups of each. Titles that were removed stay here until they are done. */
  readonly #open = new Map<Listing, () => void>();
  readonly #groups: GroupBlock;
  readonly #context: Context;
  readonly #onChange: () => void;
  #announcementLoad = 0;
  #listed = 0;
  #longestPlanning = 0;
  /** Settles when the last title in the queue for planning has had its turn. */
  #planning: Promise<unknown> = Promise.resolve();

  constructor(groups: GroupBlock, context: Context, onChange: () => void) {
    this.#groups = groups;
    this.#context = context;
    this.#onChange = onChange;
  }

  get offered(): Listing[] {
    return [...this.#offered.values()];
  }

  get all(): Listing[] {
    return [...[...this.#open.keys()].filter(({ draining }) => draining), ...this.#offered.values()];
  }

  /** The broadcasts that a gateway can receive without asking. */
  get announced(): Broadcast[] {
    return [...this.#open.keys()].flatMap(({ served, draining }) =>
      served?.broadcast.isAlwaysOn && !draining ? served.broadcast : [],
    );
  }

  /** Whether `tick` has anything to do, and whether `sweep` has. */
  get activity(): 'sending' | 'open' | 'none' {
    const listings = [...this.#open.keys()];
    if (listings.some(({ served }) => served?.isWatched || served?.broadcast.isActive)) return 'sending';
    return listings.some(({ offer, draining }) => offer ?? draining) ? 'open' : 'none';
  }

  add(title: Title, terms: Terms): TitleStatus {
    if ([...this.#open.keys()].some(({ served }) => served?.title === title)) {
      throw new InputError(`${title.name} is still on the air. Open it again to add it again`);
    }
    const listing = this.#listingOf(
      title.name,
      terms,
      title.heading.live ? undefined : planByDeadline(terms),
    );
    this.#serve(listing, title);
    this.#offered.set(title.name, listing);
    return statusOf(listing, this.#context.clock.now());
  }

  offer(offer: Offer, terms: Terms, opened?: Title): void {
    const listing = { ...this.#listingOf(offer.name, terms, planByDeadline(terms)), offer };
    if (opened) this.#serve(listing, opened);
    this.#offered.set(offer.name, listing);
    // Whether a schedule must be on the air before anyone asks is known only once it is planned.
    if (listing.plan) return;
    const open = (): unknown => listing.draining || this.open(offer.name)?.catch(() => undefined);
    if (offer.ready) void offer.ready.then(open);
    else open();
  }

  remove(name: string): boolean {
    const listing = this.#offered.get(name);
    if (!listing) return false;
    this.#offered.delete(name);
    listing.draining = true;
    this.#releaseAnnouncements();
    const viewers = listing.served?.audience().viewers ?? 0;
    const staying = viewers > 0 ? ` It stays on the air for ${viewers} viewer(s).` : '';
    const message = `${name} is no longer offered.${staying}`;
    this.#context.log({ level: 'info', event: 'title-removed', title: name, message });
    this.#onChange();
    return true;
  }

  /** Nothing if no such title is listed. Rejects if it cannot be opened or served. */
  open(name: string): Promise<ServedTitle> | undefined {
    const listing = this.#offered.get(name);
    if (!listing) return undefined;
    listing.usedAt = this.#context.clock.now();
    if (listing.served) return Promise.resolve(listing.served);
    listing.opening ??= this.#openOffer(listing).finally(() => (listing.opening = undefined));
    return listing.opening;
  }

  /** An open title by its id. Copies of one film share an id, so `name` tells them apart. */
  find(id: string, name?: string): ServedTitle | undefined {
    const named = name === undefined ? undefined : this.#offered.get(name);
    const isIt = (listing?: Listing): boolean => listing?.served?.title.heading.id === id;
    const listing = isIt(named)
      ? named
      : [...this.#open.keys()].find((other) => isIt(other) && (name ?? other.name) === other.name);
    if (listing) listing.usedAt = this.#context.clock.now();
    return listing?.served;
  }

  /** Moves every schedule on. Resolves when the sender has what is due soon, and `extraSeconds` more. */
  tick(extraSeconds = 0): Promise<unknown> {
    const handing: Promise<unknown>[] = [];
    for (const listing of this.#open.keys()) {
      try {
        if (listing.draining && !listing.served?.isWatched) this.#close(listing);
        else if (listing.served?.broadcast.isActive)
          handing.push(listing.served.broadcast.tick(extraSeconds));
      } catch (error) {
        // A fault in one protocol must not take the other titles down.
        const message = `${listing.name} is off the air: ${messageOf(error)}`;
        this.#context.log({ level: 'error', event: 'title-failed', title: listing.name, message });
        if (this.#offered.get(listing.name) === listing) this.#offered.delete(listing.name);
        this.#close(listing);
      }
    }
    return Promise.all(handing);
  }

  sweep(now: number): void {
    for (const listing of this.#open.keys()) {
      const { served, offer, plan } = listing;
      served?.sweep(now);
      if (served?.isWatched) listing.usedAt = now;
      if (offer && plan?.byDeadline && listing.usedAt < now - IDLE_SECONDS) this.#close(listing);
    }
  }

  close(): void {
    for (const listing of this.#offered.values()) listing.draining = true;
    for (const listing of this.#open.keys()) this.#close(listing);
  }

  #listingOf(name: string, terms: Terms, plan: Plan | undefined): Listing {
    if (this.#offered.has(name)) throw new InputError(`there is already a title named "${name}"`);
    if (/^\.{0,2}$/.test(name)) throw new InputError(`a title cannot be named "${name}"`);
    const { total, clock, tsi: first } = this.#context;
    const tsi = first === undefined ? undefined : (first + this.#listed++) % 2 ** 32;
    return { name, terms, plan, tsi, meter: new Meter(total), usedAt: clock.now(), draining: false };
  }

  async #openOffer(listing: Listing): Promise<ServedTitle> {
    const title = await listing.offer?.open();
    if (listing.plan) return this.#serveOffer(listing, title);
    // Planning holds up this thread, so titles take turns, and each first hands the sender enough to go on with.
    const served = this.#planning.then(async () => {
      const { times, mostSeconds } = PLANNING_COVER;
      const isSlow = this.#longestPlanning > QUICK_PLANNING_SECONDS;
      await this.tick(isSlow ? Math.min(mostSeconds, times * this.#longestPlanning) : 0);
      return this.#serveOffer(listing, title);
    });
    this.#planning = served.catch(() => undefined);
    return served;
  }

  #serveOffer(listing: Listing, title: Title | undefined): ServedTitle {
    if (!title || listing.draining) throw new InputError(`${listing.name} has been withdrawn`);
    try {
      return this.#serve(listing, title);
    } catch (error) {
      const message = `Not served: ${listing.name}: ${messageOf(error)}`;
      if (listing.offer?.refused) listing.offer.refused(error);
      else this.#context.log({ level: 'warn', event: 'title-skipped', title: listing.name, message });
      throw error;
    }
  }

  #serve(listing: Listing, whole: Title): ServedTitle {
    const { clock, log } = this.#context;
    const title = listing.plan?.byDeadline ? whole : whole.withBestVariant();
    if (title !== whole) {
      const message = `${title.name}: A schedule sends it in its best variant only.`;
      log({ level: 'warn', event: 'title-notice', title: title.name, message });
    }
    const plannedFrom = clock.now();
    const plan = listing.plan ?? this.#planSchedule(title, listing.terms);
    this.#longestPlanning = Math.max(this.#longestPlanning, clock.now() - plannedFrom);
    const { range, release } = this.#groups.take(groupsNeeded(title, plan));
    const session = { tsi: listing.tsi ?? randomInt(2 ** 32), run: randomInt(2 ** 32), ...range };
    let served: ServedTitle;
    try {
      served = new ServedTitle({ title, plan, session, meter: listing.meter }, this.#context);
      this.#reserve(served);
    } catch (error) {
      release();
      throw error;
    }
    const isFirstTime = listing.size === undefined;
    const { length, bytes } = title.layout;
    Object.assign(listing, { plan, served, size: { length, bytes }, usedAt: clock.now() });
    this.#open.set(listing, release);
    if (isFirstTime) this.#logAdded(listing, served);
    this.#onChange();
    return served;
  }

  /** Sets aside the rate of a title that is always on, and for the first of them that of the announcements too. */
  #reserve({ title, steadyLoad }: ServedTitle): void {
    if (steadyLoad === 0) return;
    const { budget } = this.#context;
    const announcing = ANNOUNCEMENT_BITS_PER_SECOND - this.#announcementLoad;
    if (!budget.reserveForGood(steadyLoad + announcing)) {
      budget.reserveForGood(-steadyLoad - announcing);
      throw new UnfitError(`the link has no room to broadcast ${title.name} until some viewers are done`);
    }
    this.#announcementLoad += announcing;
  }

  #planSchedule(title: Title, terms: Terms): Plan {
    const { coding, budget, oneWay } = this.#context;
    const plan = planSchedule(title, terms, coding, budget.room);
    const needsAnnouncements = plan.tune && oneWay && budget.isCapped && this.#announcementLoad === 0;
    if (!needsAnnouncements) return plan;
    return planSchedule(title, terms, coding, Math.max(0, budget.room - ANNOUNCEMENT_BITS_PER_SECOND));
  }

  #logAdded(listing: Listing, { title, plan, session }: ServedTitle): void {
    const { log, clock } = this.#context;
    const { name, length, bytes, protocol, wait } = statusOf(listing, clock.now());
    for (const message of plan.notices) log({ level: 'info', event: 'title-notice', title: name, message });
    const size = title.ended ? `${formatDuration(length)}, ${formatBits(8 * bytes)}` : 'live';
    const waits = wait === null ? 'requests may queue' : `viewers wait at most ${formatDuration(wait)}`;
    const start = plan.byDeadline ? 'viewers start at once' : waits;
    const message = `Serving ${name} (${size}) with ${protocol} from group ${session.group}, as session ${session.tsi}; ${start}.`;
    log({ level: 'info', event: 'title-added', title: name, message });
  }

  #close(listing: Listing): void {
    const { served } = listing;
    this.#open.get(listing)?.();
    this.#open.delete(listing);
    listing.served = undefined;
    served?.close();
    this.#context.budget.reserveForGood(-(served?.steadyLoad ?? 0));
    this.#releaseAnnouncements();
  }

  /** Gives back the rate of the announcements once there is nothing to announce. */
  #releaseAnnouncements(): void {
    if (this.announced.length > 0) return;
    this.#context.budget.reserveForGood(-this.#announcementLoad);
    this.#announcementLoad = 0;
  }
}
