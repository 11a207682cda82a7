import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import { Layout } from '@rondocast/wire';
import { Alarm, type Moment } from './alarm.js';
import type { Outline, TitleFile, TitleLayout } from './outline.js';
import { Audience } from './players/audience.js';
import { reachOf } from './players/reach.js';
import { SegmentIndex } from './players/segment-index.js';
import type { Context } from './reception/context.js';
import { Enrolment, type Opener } from './reception/enrolment.js';
import { Offer } from './reception/offer.js';
import { type Demand, Supply } from './reception/supply.js';
import { Tally } from './reception/tally.js';
import { Gate } from './gate.js';
import { Refusal } from './refusal.js';
import type { Settings } from './settings.js';
import { Outage } from './sources/outage.js';
import type { Source } from './sources/source.js';
import type { Quota } from './store/quota.js';
import { folderName, Store } from './store/store.js';
import { Waiters } from './waiters.js';

/** The store's record is written at most this often. */
const CHECKPOINT_SECONDS = 2;
/** A player that has its playlist asks for a segment within this, or reloads a growing one. */
const OPENER_SECONDS = 12;
/** This long after its last player a title has left its groups, and can no longer tell whether multicast arrives. */
const BLOCKED_SECONDS = 120;

/** Where titles come from and where they are kept. */
export interface TitleEnvironment {
  /** Holds a store for each title. */
  readonly folder: string;
  /** Bounds those stores together. */
  readonly quota: Quota;
  /** The server that has the title. */
  readonly source: Source;
  /** They hold that server's token. */
  readonly settings: Settings;
  /** Titles are being saved: every track is wanted, and as fast as it comes. */
  readonly download?: boolean;
}

/** A request for a file. */
export interface Delivery {
  /** Resolves when the file is checked and may be given to the player. Rejects with a `Refusal` or a fault. */
  readonly released: Promise<void>;
  /** Whether it can no longer be refused. */
  isAccepted(): boolean;
}

/**
 * One title that a gateway has open. It joins its players, its store and its reception, and decides after each
 * event.
 */
export class Title {
  /** What the parts below share. */
  readonly context: Context;
  /** Its players. */
  readonly audience: Audience;
  /** Its media files, track by track. */
  readonly segmentIndex: SegmentIndex;
  /** Which of its files players are offered. */
  readonly offer: Offer;
  /** Its request for the protocol's schedule, if it has one. */
  readonly enrolment: Enrolment;
  /** Brings its files into the store. */
  readonly supply: Supply;
  /** It is being saved rather than played. */
  readonly download: boolean;
  /** Set when an error has ended its reception. */
  fault: Error | undefined;
  /** Seconds from the first request for a segment until it was answered. */
  firstWait: number | undefined;
  /** When a player last opened it, or asked for or was given a segment. */
  usedAt: number;
  readonly #stop = new AbortController();
  readonly #alarm: Alarm;
  readonly #waiters: Waiters;
  readonly #gate: Gate;
  /** Open requests for files that have no cursor, such as init segments and subtitles. */
  readonly #loose = new Set<{ readonly file: TitleFile }>();
  #checkpointAt = -Infinity;
  #closing: Promise<void> | undefined;

  private constructor(outline: Outline, layout: TitleLayout, store: Store, environment: TitleEnvironment) {
    const { source, settings, download = false } = environment;
    this.download = download;
    // Every request to the server listens to it.
    setMaxListeners(0, this.#stop.signal);
    this.#alarm = new Alarm(settings.platform.clock, (moment) => this.#decide(moment));
    const { ring } = this.#alarm;
    this.#waiters = new Waiters(ring);
    this.audience = new Audience((track) => outline.tracks.at(track)?.type ?? '');
    this.segmentIndex = new SegmentIndex(layout, download);
    const tally = new Tally(this.audience.tally);
    tally.resumedBytes = store.heldBytes;
    const say: Context['say'] = (level, event, message) => {
      settings.log({ level, event, message, title: outline.name });
    };
    const fail = (error: unknown): void => this.#fail(error as Error);
    this.context = {
      outline,
      layout,
      store,
      tally,
      outage: new Outage(say),
      source,
      settings,
      signal: this.#stop.signal,
      ring,
      fail,
      say,
    };
    this.offer = new Offer(this.context, () => this.enrolment.first?.from ?? 0);
    this.enrolment = new Enrolment(this.context, this.offer);
    this.supply = new Supply(this.context, this.segmentIndex, (stretch, retryAfter, reason) =>
      this.#gate.refuse(stretch, new Refusal(reason, retryAfter), this.#now()),
    );
    this.#gate = new Gate(this);
    store.isNeeded = (file) => this.#isNeeded(file);
    this.usedAt = this.#now();
  }

  /** Opens its store, with whatever an earlier run left there. Nothing is received until a player asks. */
  static async open(outline: Outline, environment: TitleEnvironment): Promise<Title> {
    const layout = new Layout(outline.parts);
    const store = await Store.open(join(environment.folder, folderName(outline)), layout, environment.quota);
    return new Title(outline, layout, store, environment);
  }

  /** No player is watching, waiting or about to start. */
  get isIdle(): boolean {
    return this.audience.active.size + this.enrolment.openers.size + this.#waiters.size === 0;
  }

  /** Multicast was found to be blocked, none has come since, and the title is being watched or lately was. */
  get isBlocked(): boolean {
    const isListening = !this.#closing && (!this.isIdle || this.#now() - this.usedAt < BLOCKED_SECONDS);
    return isListening && this.supply.isBlocked;
  }

  /** Seconds until a player at the beginning may start. Null while its request is not admitted. */
  get startsIn(): number | null {
    const now = this.#now();
    const { schedule, openers } = this.enrolment;
    const asked = schedule !== undefined || [...openers].some(({ waiting }) => waiting);
    const startsAt = asked && !this.offer.isUnderWay ? this.enrolment.playsAt(0, now) : now;
    return startsAt < Infinity ? Math.max(0, startsAt - now) : null;
  }

  /** Why a newcomer cannot start now. */
  get notice(): string | undefined {
    return this.enrolment.schedule?.notice?.text ?? this.#gate.standingRefusal(this.#now())?.message;
  }

  /** A player has opened the title. With a protocol, this makes the request, and keeps it for `seconds`. */
  welcome(token: string, seconds = OPENER_SECONDS): Opener {
    this.usedAt = this.#now();
    const opener = { token, waiting: this.enrolment.applies, until: this.usedAt + seconds };
    this.enrolment.openers.add(opener);
    this.context.ring();
    return opener;
  }

  /** Resolves when a player that has opened the title may start. Rejects with a `Refusal` or a fault. */
  async admit(token: string, signal?: AbortSignal): Promise<void> {
    const opener = this.welcome(token, Infinity);
    try {
      await this.#waiters.until((moment) => this.#gate.mayStart(moment), signal);
      opener.waiting = false;
    } finally {
      // A player that has given up may come straight back, and should not have to wait anew.
      if (!this.download) opener.until = this.#now() + OPENER_SECONDS;
      this.context.ring();
    }
    if (!this.offer.isGrowing) return;
    for (const stretch of this.audience.active) stretch.reload(this.offer.listedCount, this.#now());
  }

  /** Resolves once `holds` is true. It is tried after each event. */
  until(holds: () => boolean): Promise<void> {
    return this.#waiters.until(holds);
  }

  /** A player asks for `file`. Aborting `signal` gives the request up. */
  request(file: TitleFile, token: string, signal?: AbortSignal): Delivery {
    const { outline, store, tally } = this.context;
    const askedAt = (this.usedAt = this.#now());
    // Subtitles are tiny, and players ask for them in any order, so they say nothing of where a player is.
    const segment =
      outline.tracks.at(file.track)?.type === 'subtitles' ? undefined : this.segmentIndex.segmentOf(file);
    const count = (): void => void (tally.fetchedBytes += file.bytes);
    if (!segment) {
      const loose = { file };
      this.#loose.add(loose);
      const checked = this.#waiters.until(() => store.isVerified(file), signal);
      return {
        released: checked.then(count).finally(() => this.#loose.delete(loose)),
        isAccepted: () => true,
      };
    }
    const placement = this.audience.ask(token, segment, askedAt);
    const { stretch, ask } = placement;
    for (const opener of this.download ? [] : this.enrolment.openers) {
      if (opener.token === token && !opener.waiting) this.enrolment.openers.delete(opener);
    }
    const release = (moment: Moment): boolean => {
      if (!this.#gate.mayHand(placement, moment)) return false;
      stretch.hand(ask, moment.now);
      this.firstWait ??= moment.now - askedAt;
      this.usedAt = moment.now;
      count();
      return true;
    };
    const released = this.#waiters.until(release, signal).catch((error: unknown) => {
      stretch.abandon(ask, this.#now());
      this.context.ring();
      throw error;
    });
    return { released, isAccepted: () => this.#gate.isAccepted(placement) };
  }

  /** Stops receiving, and tells the server. What is in the store stays on disk. */
  close(): Promise<void> {
    this.#closing ??= (async () => {
      this.#alarm.stop();
      this.#waiters.fail(this.fault ?? new Error('the title is no longer being received'));
      const goodbyes = [this.supply.close(this.#now()), this.enrolment.close()];
      this.#stop.abort();
      await Promise.all(goodbyes);
      await this.context.store.close();
    })();
    return this.#closing;
  }

  #decide(moment: Moment): void {
    const { audience, enrolment, offer } = this;
    const { store } = this.context;
    audience.advance(moment);
    enrolment.update(audience.active, moment);
    offer.update((file) => this.supply.checker.check(file));
    this.#waiters.review(moment);
    this.supply.update(this.#demand(moment), moment);
    if (!store.changed || !moment.reached(this.#checkpointAt)) return;
    this.#checkpointAt = moment.now + CHECKPOINT_SECONDS;
    void store.checkpoint();
  }

  #demand(moment: Moment): Demand {
    const { offer, download } = this;
    const { schedule } = this.enrolment;
    const stretches = this.audience.active;
    const tracks = new Set(
      [...stretches].flatMap(({ cursors }) => Array.from(cursors, ({ track }) => track)),
    );
    // A download has time to let its schedule bring the files that have no cursor.
    const patient = download && [...stretches].every(({ onSchedule }) => onSchedule);
    const loose = Array.from(this.#loose, ({ file }) => file).filter(
      (file) => !patient || (schedule?.hasPassed(file) ?? true),
    );
    return {
      stretches,
      schedule,
      loose: [...loose, ...offer.awaitedBy(stretches)],
      isPlayed: (file) => download || offer.isGrowing || tracks.size === 0 || tracks.has(file.track),
      allows: (stretch, segment) => this.#gate.allows(stretch, segment, moment),
    };
  }

  #isNeeded(file: TitleFile): boolean {
    return [...this.audience.active].some(({ cursors }) =>
      [...cursors].some(
        (cursor) => cursor.track === file.track && reachOf(cursor).some((near) => near.file === file),
      ),
    );
  }

  #fail(error: Error): void {
    if (this.#closing) return;
    this.fault = error;
    // The failure may have come from the middle of a decision.
    this.#waiters.fail(error);
    queueMicrotask(() => void this.close());
  }

  #now(): number {
    return this.context.settings.platform.clock.now();
  }
}
