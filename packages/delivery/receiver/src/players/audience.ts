import type { Moment } from '../alarm.js';
import type { Ask } from './cursor.js';
import type { Stalls } from './playhead.js';
import type { Segment } from './segment-index.js';
import { type Player, type StretchContext, Stretch } from './stretch.js';

/**
 * Stretches whose cursors have lapsed are remembered, in case their players go on. Only the latest this many are
 * kept.
 */
const RESTING_STRETCHES = 1024;
/** A player that seemed to have jumped, and was in fact one of two, asks again within this. */
const DOUBT_SECONDS = 60;

/** A request, and the stretch that it was found to belong to. */
export interface Placement {
  /** The viewing that the request continues or starts. */
  readonly stretch: Stretch;
  /** The request itself. */
  readonly ask: Ask;
}

/**
 * Sorts the requests for one title into players. Each playlist that the gateway hands out has a token in its
 * URIs, but players may share a playlist or use none, so the order of the requests decides:
 * one that continues a cursor is that player's, and any other is a jump if only one player has the token.
 */
export class Audience {
  /** The stalls of all its players. */
  readonly tally: Stalls = { stalls: 0, stallSeconds: 0 };
  /** The stretches that have a cursor. */
  readonly active = new Set<Stretch>();
  /** All stretches with their tokens, the one that asked last at the end. */
  readonly #tokens = new Map<Stretch, string>();
  readonly #shared: StretchContext;
  #ids = 0;

  constructor(kindOf: (track: number) => string) {
    this.#shared = { tally: this.tally, newId: () => this.#ids++, kindOf };
  }

  /** How many players are watching. */
  get players(): number {
    return new Set([...this.active].map(({ player }) => player)).size;
  }

  /** Finds whose request for `segment` this is, and opens it. `token` is empty if the request has none. */
  ask(token: string, segment: Segment, now: number): Placement {
    const known = this.#stretchesOf(token, now);
    const continued = this.#continued(known, segment, now);
    // What a player that has jumped asks for on its other tracks may happen to follow on from before.
    const isSure = continued && continued.leftOn === undefined;
    const stretch =
      (isSure ? continued : (known.findLast((other) => other.couldAdd(segment)) ?? continued)) ??
      new Stretch(this.#playerFor(token, known, segment), segment, this.#shared, now);
    this.#tokens.delete(stretch);
    this.#tokens.set(stretch, token);
    this.active.add(stretch);
    return { stretch, ask: stretch.ask(segment, now) };
  }

  /** Forgets a newcomer who was refused. */
  dismiss(stretch: Stretch): void {
    this.active.delete(stretch);
    this.#tokens.delete(stretch);
  }

  /** Moves every playhead on, and forgets the oldest stretches that have ended. */
  advance(moment: Moment): void {
    for (const stretch of this.active) {
      stretch.advance(moment);
      if (stretch.cursors.size === 0) this.active.delete(stretch);
    }
    for (const stretch of this.#tokens.keys()) {
      if (this.#tokens.size <= this.active.size + RESTING_STRETCHES) break;
      if (!this.active.has(stretch)) this.#tokens.delete(stretch);
    }
  }

  #stretchesOf(token: string, now: number): Stretch[] {
    const stretches: Stretch[] = [];
    for (const [stretch, own] of this.#tokens) {
      const left = stretch.leftOn !== undefined && !this.active.has(stretch);
      if (left && now - stretch.askedAt > DOUBT_SECONDS) this.#tokens.delete(stretch);
      else if (own === token) stretches.push(stretch);
    }
    return stretches;
  }

  #continued(known: readonly Stretch[], segment: Segment, now: number): Stretch | undefined {
    let best: Stretch | undefined;
    let least = Infinity;
    const isShared =
      known.filter((stretch) => stretch.leftOn === undefined && this.active.has(stretch)).length > 1;
    for (const stretch of known) {
      const doubt = stretch.doubtOf(segment, isShared, now);
      if (doubt < least) [best, least] = [stretch, doubt];
    }
    // On another track, it may be a request that the player had sent before it jumped.
    if (best?.leftOn === segment.file.track) {
      best.leftOn = undefined;
      best.player = { id: this.#ids++, jumps: (best.number = 0), playing: best.player.playing };
    }
    return best;
  }

  #playerFor(token: string, known: readonly Stretch[], { file }: Segment): Player {
    const open = known.filter(({ leftOn }) => leftOn === undefined);
    const watching = open.filter((stretch) => this.active.has(stretch));
    const paused = token === '' ? undefined : open.at(-1);
    const before = watching.length > 1 ? undefined : (watching.at(0) ?? paused);
    if (!before) return { id: this.#ids++, jumps: 0, playing: false };
    before.leftOn = file.track;
    before.player.jumps++;
    return before.player;
  }
}
