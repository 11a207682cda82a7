import { type Destination, isSameSession, type Session, trackGroup } from '@rondocast/wire';
import { Moment } from '../alarm.js';
import { endOf, type TitleFile } from '../outline.js';
import type { Context } from './context.js';
import { Hearing } from './hearing.js';
import { Intake, type Sink } from './intake.js';
import { Tuner } from './tuner.js';

/**
 * A track's group is kept this long after it was last played. Listening costs the server nothing, and a player that
 * has paused may come back.
 */
const LINGER_SECONDS = 120;

export interface MulticastEvents {
  /** A packet of `file` has come. */
  heard(file: TitleFile, now: number): void;
  distrusts(file: TitleFile): boolean;
}

/** Listens to the groups of one title, and stores what comes. */
export class Multicast {
  readonly hearing: Hearing;
  readonly #context: Context;
  readonly #events: MulticastEvents;
  readonly #tuner: Tuner;
  /** When each track last had a cursor. */
  readonly #tracks = new Map<number, number>();
  readonly #joinedAt = new Map<number, number>();
  #playedTracks: readonly number[] = [];
  #intake: Intake | undefined;
  /** At the last call of `excuseOutages`, the server or the interface was away. */
  #wasCutOff = false;

  constructor(context: Context, events: MulticastEvents) {
    const { source, layout, settings, ring, say } = context;
    this.#context = context;
    this.#events = events;
    this.hearing = new Hearing(() => {
      // A one-way gateway cannot tell a server that has stopped from a network that has.
      const advice = source.problem
        ? 'Announcements have stopped too, so the server or the link is down'
        : `Check --interface, the server's --ttl and any firewall${source.server ? ', or run "rondo doctor"' : ''}`;
      const next = source.server ? 'Falling back to HTTP' : 'Still listening';
      say('warn', 'no-multicast', `No multicast is arriving on ${source.address}. ${advice}. ${next}.`);
    });
    this.#tuner = new Tuner(
      source.address,
      layout.peakBitsPerSecond,
      settings,
      (datagram, tap) => this.#intake?.receive(datagram, tap, settings.platform.clock.now()),
      ring,
    );
  }

  /** Takes the packets of `session` from now on. A server has a new one each time that it starts. */
  follow(session: Session): void {
    if (isSameSession(this.#intake?.session, session)) return;
    if (this.#intake) this.hearing.startOver(this.#context.settings.platform.clock.now());
    this.#intake?.sweep(new Moment(Infinity));
    this.#intake = new Intake(session, this.#context.tally.report, this.#sink);
  }

  /**
   * While the server or the interface is away, silence says nothing about multicast. Call this before `hearing`
   * judges.
   */
  excuseOutages(now: number): void {
    const { source, outage } = this.#context;
    const isCutOff = outage.isOn || source.interface.problem !== undefined;
    this.hearing.startOver(isCutOff || this.#wasCutOff ? now : source.interface.returnedAt);
    this.#wasCutOff = isCutOff;
  }

  /** Stays in the groups of a schedule, and in those of the tracks that are played by deadline or lately were. */
  keep(
    scheduled: readonly Destination[],
    session: Session | undefined,
    tracks: readonly number[],
    moment: Moment,
  ): void {
    for (const track of tracks) if (!this.#tracks.has(track)) this.#joinedAt.delete(track);
    for (const track of session ? tracks : [])
      if (!this.#joinedAt.has(track)) this.#joinedAt.set(track, moment.now);
    for (const track of [...this.#playedTracks, ...tracks]) this.#tracks.set(track, moment.now);
    this.#playedTracks = tracks;
    for (const [track, playedAt] of this.#tracks) {
      if (moment.reached(playedAt + LINGER_SECONDS) && !tracks.includes(track)) this.#tracks.delete(track);
    }
    const groups = session ? Array.from(this.#tracks.keys(), (track) => this.#groupOf(session, track)) : [];
    this.#tuner.keep([...scheduled, ...groups], moment);
    this.#intake?.sweep(moment);
  }

  /** When the gateway last set out to join the group of a track that is played by deadline. */
  joinedAt(track: number): number {
    return this.#joinedAt.get(track) ?? -Infinity;
  }

  /** Whether the attempt to join the group of `track` has finished, so that its files may be asked for. */
  isReady(session: Session, track: number): boolean {
    return this.#tuner.isSettled(this.#groupOf(session, track));
  }

  /** Stores all that has come of `file`, even of objects that are not whole. */
  salvage(file: TitleFile): void {
    this.#intake?.salvage(file.offset, endOf(file));
  }

  close(now: number): void {
    this.#tuner.keep([], new Moment(now));
    this.#intake?.sweep(new Moment(Infinity));
    this.#intake = undefined;
  }

  #groupOf(session: Session, track: number): Destination {
    return { group: trackGroup(session, track), port: session.port, source: session.source };
  }

  #filesIn(offset: number, length: number): TitleFile[] {
    return this.#context.layout
      .filesIn(offset, offset + length)
      .filter((file) => !this.#events.distrusts(file));
  }

  readonly #sink: Sink = {
    expect: (offset, length) => {
      const { store, ring } = this.#context;
      const files = this.#filesIn(offset, length).filter((file) => !store.isWhole(file));
      ring();
      return (now) => {
        this.hearing.hear(now);
        for (const file of files) this.#events.heard(file, now);
      };
    },
    store: (offset, bytes) => {
      const { store, tally, fail } = this.#context;
      try {
        for (const file of this.#filesIn(offset, bytes.length)) {
          tally.report.multicastBytes += store.write(file, offset, bytes);
        }
      } catch (error) {
        fail(error);
      }
    },
  };
}
