import { startsLate } from '@rondocast/verifier';
import type { Viewing } from './viewing.js';

/** How the requests and jumps of one title were answered. Unlike the verifier's sample, it counts them all. */
export class AnswerCounts {
  viewers = 0;
  rejected = 0;
  maxWait = 0;
  jumps = 0;
  delayedJumps = 0;
  maxJumpWait = 0;
  readonly #wait: number | undefined;

  /** A jump that takes longer than `wait` counts as delayed. */
  constructor(wait: number | undefined) {
    this.#wait = wait;
  }

  /** Counts the latest answer to `viewing`. If that admitted the viewer, returns how long it waited. */
  add({ asks, receptions }: Viewing): number | undefined {
    const index = receptions.length - 1;
    const { asked } = asks[index];
    const play = receptions[index]?.play;
    if (index > 0) {
      this.jumps++;
      if (play === undefined || startsLate({ asked, play }, this.#wait)) this.delayedJumps++;
      if (play !== undefined) this.maxJumpWait = Math.max(this.maxJumpWait, play - asked);
      return undefined;
    }
    this.viewers++;
    if (play === undefined) return void this.rejected++;
    this.maxWait = Math.max(this.maxWait, play - asked);
    return Math.max(0, play - asked);
  }
}
