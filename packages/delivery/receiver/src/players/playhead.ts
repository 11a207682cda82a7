/** A player may start with this many seconds at once. ffmpeg reads five before it shows a picture. */
const FIRST_LEAD_SECONDS = 6;
/** Its lead then grows by this share of what it plays. Media that is sent early cannot be shared with later viewers. */
const LEAD_GROWTH = 0.5;
/** A player's lead never exceeds this. */
const MOST_LEAD_SECONDS = 32;
/** A shorter wait is within the error of the model. */
const LEAST_STALL_SECONDS = 0.1;

/** The stalls of all players of a title. */
export interface Stalls {
  /** How many there have been. */
  stalls: number;
  /** How long they lasted together. */
  stallSeconds: number;
}

/** What stops a playhead: a start, a segment that is late, or the end of what the player has asked for. */
export interface Stop {
  /** Where the playhead must stop, in media seconds. */
  readonly position: number;
  /** Only the time that it stands for a `stall` is counted. */
  readonly cause: 'start' | 'stall' | 'idle';
}

/** Where a player is taken to be: it starts when it has its first segment, and plays at normal speed. */
export class Playhead {
  /** Where it is, in media seconds. */
  position: number;
  /** For how long it has stood at the end of what the player has asked for. */
  idleSeconds = 0;
  readonly #from: number;
  #time: number;
  #stalledSeconds = 0;

  constructor(position: number, now: number) {
    this.position = this.#from = position;
    this.#time = now;
  }

  /** Plays on until `now`, but not past `stop`, which has not changed since the last call. */
  advance(now: number, stop: Stop, tally: Stalls): void {
    const elapsed = now - this.#time;
    const played = Math.min(elapsed, Math.max(0, stop.position - this.position));
    const stood = elapsed - played;
    this.#time = now;
    this.position += played;
    if (played > 0) this.#stalledSeconds = 0;
    this.idleSeconds = stop.cause === 'idle' ? (played > 0 ? 0 : this.idleSeconds) + stood : 0;
    if (stop.cause !== 'stall') return;
    const counted = this.#stalledSeconds > LEAST_STALL_SECONDS;
    this.#stalledSeconds += stood;
    if (this.#stalledSeconds <= LEAST_STALL_SECONDS) return;
    if (!counted) tally.stalls++;
    tally.stallSeconds += counted ? stood : this.#stalledSeconds;
  }

  /** Seconds since it started. */
  get played(): number {
    return this.position - this.#from;
  }

  /** When it reaches `position`, if nothing stops it. */
  timeOf(position: number): number {
    return this.#time + position - this.position;
  }

  /** Where it must be before the player may have the segment from `start` to `end`. */
  gateOf({ start, end }: { start: number; end: number }): number {
    // A player that starts late in a segment needs the one after it at once, however long they are.
    const least = 1.5 * (end - start);
    const first = Math.max(FIRST_LEAD_SECONDS + 0.1, least);
    const growing = (start - first + LEAD_GROWTH * this.#from) / (1 + LEAD_GROWTH);
    return Math.max(growing, Math.min(end - MOST_LEAD_SECONDS, start - least));
  }
}
