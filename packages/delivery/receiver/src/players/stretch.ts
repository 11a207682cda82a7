import type { Moment } from '../alarm.js';
import { type Ask, Cursor } from './cursor.js';
import { Playhead, type Stalls, type Stop } from './playhead.js';
import type { Segment } from './segment-index.js';

/** Requests that a player sent together arrive within this of each other. */
const TOGETHER_SECONDS = 0.3;
/** A player whose playhead has stood for this long at the end of what it asked for has paused or gone. */
const PAUSE_SECONDS = 1;
/** A stall that goes on is added to the counts this often. */
const STALL_TICK_SECONDS = 1;
/** The tracks of one player are never further apart than this, beyond what it holds. */
const TRACK_SKEW_SECONDS = 4;

/** One player, as far as the gateway can tell players apart. */
export interface Player {
  /** Unique within the title. */
  readonly id: number;
  /** Counts its jumps. */
  jumps: number;
  /** It has been given media. */
  playing: boolean;
}

/** What the stretches of one title share. */
export interface StretchContext {
  /** Where stalls are counted. */
  readonly tally: Stalls;
  /** Gives an id for a new cursor. */
  readonly newId: () => number;
  /** A player plays only one track of a kind at a time. */
  readonly kindOf: (track: number) => string;
}

/** A player's viewing from one position on, until it jumps: a playhead, and a cursor for each track. */
export class Stretch {
  /** Whose viewing it is. That changes if what seemed a jump turns out to be a second player. */
  player: Player;
  /** The player's count of jumps when it began. */
  number: number;
  /** Where its player is taken to be. */
  playhead: Playhead;
  /** The segment at which it began, or went on after a pause. */
  origin: Segment;
  /** It has been given the segment that it began at. */
  started = false;
  /** Whether it follows the title's protocol. Whoever receives the title decides, each time that it starts. */
  onSchedule: boolean | undefined;
  /** The track on which its player seemed to jump away. */
  leftOn: number | undefined;
  /** When its player last asked for a segment. */
  askedAt: number;
  /** The cursors that have not lapsed. */
  readonly cursors = new Set<Cursor>();
  readonly #byTrack = new Map<number, Cursor>();
  readonly #shared: StretchContext;
  readonly #startedAt: number;
  #gapAt = Infinity;

  constructor(player: Player, origin: Segment, shared: StretchContext, now: number) {
    this.player = player;
    this.number = player.jumps;
    this.origin = origin;
    this.playhead = new Playhead(origin.start, now);
    this.#shared = shared;
    this.askedAt = this.#startedAt = now;
  }

  /** Its player is waiting, to start or in a stall. */
  get isWaiting(): boolean {
    const { position, cause } = this.#stop();
    return cause !== 'idle' && position <= this.playhead.position;
  }

  /** How many segments a request for `segment` would pass over. Infinity if it continues no cursor. */
  distanceTo(segment: Segment, now: number): number {
    const justStarted = now - this.#startedAt < TOGETHER_SECONDS;
    return this.#byTrack.get(segment.file.track)?.distanceTo(segment, justStarted) ?? Infinity;
  }

  /**
   * How unlikely it is that a request for `segment` is this player's. Infinity if it cannot be. `amongOthers` says that
   * several players have its token, so one of them may have jumped to just ahead of it, and would be held to its pace.
   */
  doubtOf(segment: Segment, amongOthers: boolean, now: number): number {
    const distance = this.distanceTo(segment, now);
    const cursor = this.#byTrack.get(segment.file.track);
    if (!cursor || distance === Infinity) return Infinity;
    const quiet = now - cursor.activeAt;
    const isAsking = cursor.asks.size > 0;
    // Only the very next segment is evidence enough that a player did not jump after all.
    if (distance > 0 && this.leftOn !== undefined) return Infinity;
    if (amongOthers && quiet > TOGETHER_SECONDS && (isAsking || distance > 0)) return Infinity;
    // Most players have one request open at a time, and make the next as soon as it is answered.
    const standing = this.leftOn !== undefined ? 0.5 : this.cursors.has(cursor) ? 0 : 0.3;
    return distance + standing + (isAsking ? 0.2 : 0) + (0.1 * quiet) / (1 + quiet);
  }

  /** Whether `segment` could be the first of another track that this player plays. */
  couldAdd({ file, start, end }: Segment): boolean {
    const own = this.#byTrack.get(file.track);
    if (this.leftOn !== undefined || this.cursors.size === 0 || (own && this.cursors.has(own))) return false;
    const reach = Math.max(...[...this.cursors].map(({ next, frontier }) => next?.end ?? frontier));
    return end > this.playhead.position - TRACK_SKEW_SECONDS && start < reach + TRACK_SKEW_SECONDS;
  }

  /** Opens a request for `segment`. One that comes after a pause starts the playhead anew. */
  ask(segment: Segment, now: number): Ask {
    this.#play(now);
    const known =
      this.distanceTo(segment, now) < Infinity ? this.#byTrack.get(segment.file.track) : undefined;
    const cursor = known ?? this.#add(segment);
    const { position, idleSeconds } = this.playhead;
    const lateBy = idleSeconds + (known ? Math.max(0, position - segment.start) : 0);
    if (lateBy >= PAUSE_SECONDS || segment.number < cursor.first) this.#restart(segment, now);
    const joins = !known && (!this.started || segment.start <= this.playhead.position);
    const ask = cursor.ask(segment, joins, now);
    if (!this.cursors.has(cursor)) this.#takeUp(cursor);
    this.askedAt = now;
    this.#gapAt = cursor.afterGap ? Math.min(this.#gapAt, now) : this.#gapAt;
    return ask;
  }

  /** The player has been given what it asked for. */
  hand(ask: Ask, now: number): void {
    this.#play(now);
    ask.cursor.hand(ask, now);
    this.player.playing = true;
    this.started ||=
      ask.segment.file.track !== this.origin.file.track || ask.segment.number <= this.origin.number;
  }

  /** The player has given the request up. */
  abandon(ask: Ask, now: number): void {
    this.#play(now);
    ask.cursor.abandon(ask, now);
  }

  /** Its player has read a growing playlist, which ends before the file with index `listed`. */
  reload(listed: number, now: number): void {
    this.#play(now);
    for (const cursor of this.cursors) {
      cursor.starved = cursor.asks.size === 0 && (cursor.next?.file.index ?? Infinity) >= listed;
      if (cursor.starved) cursor.see(now);
    }
  }

  /** Whether the player is far enough on to be given `segment`. */
  allows(segment: Segment, moment: Moment): boolean {
    return this.reaches(this.playhead.gateOf(segment), moment);
  }

  /** Whether the playhead has reached `position`. */
  reaches(position: number, moment: Moment): boolean {
    if (position <= this.playhead.position) return true;
    return position <= this.#stop().position && moment.reached(this.playhead.timeOf(position));
  }

  /** Moves the playhead on, and lets cursors lapse. */
  advance(moment: Moment): void {
    this.#play(moment.now);
    if (moment.reached(this.#gapAt + TOGETHER_SECONDS)) this.#skip(moment.now);
    const { playhead } = this;
    const stop = this.#stop();
    // A stall is counted while it lasts, and not only when it is over.
    if (stop.cause === 'stall')
      moment.reached(Math.max(playhead.timeOf(stop.position), moment.now) + STALL_TICK_SECONDS);
    for (const cursor of this.cursors) {
      if (cursor.asks.size > 0) continue;
      const idleAt = playhead.timeOf(cursor.frontier) - playhead.idleSeconds;
      const waiting = cursor.starved || (stop.cause !== 'idle' && stop.position <= cursor.frontier);
      const lapsesAt = Math.min(cursor.lapsesAt, waiting ? Infinity : idleAt + PAUSE_SECONDS);
      if (this.leftOn !== undefined || moment.reached(lapsesAt)) this.cursors.delete(cursor);
    }
  }

  #play(now: number): void {
    this.playhead.advance(now, this.#stop(), this.#shared.tally);
  }

  #stop(): Stop {
    let position = this.origin.start;
    for (const { frontier } of this.#byTrack.values()) position = Math.max(position, frontier);
    let stop: Stop = { position, cause: 'idle' };
    const wait = (at: number, inPlay: boolean): void => {
      // Once a player has jumped away, nobody is watching what it had asked for.
      const cause = inPlay && this.leftOn === undefined ? 'stall' : 'start';
      if (at < stop.position || (at === stop.position && stop.cause !== 'start'))
        stop = { position: at, cause };
    };
    for (const { asks, starved, frontier } of this.cursors) {
      if (starved) wait(frontier, true);
      for (const { segment, joins } of asks)
        wait(segment.start, this.started && !joins && segment.start > this.origin.start);
    }
    return stop;
  }

  #add(segment: Segment): Cursor {
    const { track } = segment.file;
    const cursor = new Cursor(this.#shared.newId(), segment);
    this.#byTrack.set(track, cursor);
    return cursor;
  }

  /** A player that takes up a track has left the others of its kind. */
  #takeUp(cursor: Cursor): void {
    const { kindOf } = this.#shared;
    for (const other of this.cursors) {
      if (other.asks.size === 0 && kindOf(other.track) === kindOf(cursor.track)) this.cursors.delete(other);
    }
    this.cursors.add(cursor);
  }

  /** A segment that was passed over and has not been asked for since shows a short jump. */
  #skip(now: number): void {
    this.#gapAt = Infinity;
    for (const cursor of this.cursors) {
      const target = cursor.afterGap;
      if (!target) continue;
      cursor.first = target.number;
      this.number = ++this.player.jumps;
      this.#restart(target, now);
      this.started = !cursor.isAsking(target);
    }
  }

  #restart(origin: Segment, now: number): void {
    this.origin = origin;
    this.playhead = new Playhead(origin.start, now);
    this.started = false;
    this.onSchedule = undefined;
  }
}
