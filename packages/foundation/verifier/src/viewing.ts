import { type MediaRange, TIME_TOLERANCE } from '@rondocast/model';
import { figure } from './fault.js';
import type { Hearing, Piece } from './pieces.js';
import type { Stretch } from './playback.js';

/** One viewer, from its request until it leaves. It keeps all that it hears. */
export interface Viewing {
  /** Names the viewer in faults. */
  readonly id: number;
  /** In the order in which they were asked for. The first is the request, so there is at least one. */
  readonly stretches: readonly Stretch[];
  /** All that it receives, as `ChannelLog.heard` gives it. */
  readonly hearings: readonly Hearing[];
  /** Media that it has from the outset. */
  readonly holds?: readonly MediaRange[];
}

/** What the viewer holds from the outset, as if it all came at the moment of its request. */
export function heldPieces({ stretches: [{ asked }], holds = [] }: Viewing): Piece[] {
  return holds
    .filter(([from, to]) => to > from)
    .map(([from, to]) => ({ start: asked, end: asked, from, to }));
}

function impossibleStretch({ asked, play, from = 0, stop = Infinity, speeds = [] }: Stretch): string {
  if (!(play >= asked - TIME_TOLERANCE))
    return `plays at ${figure(play)} s, before it asks at ${figure(asked)} s`;
  if (!(stop >= play - TIME_TOLERANCE))
    return `stops at ${figure(stop)} s, before it plays at ${figure(play)} s`;
  if (!(from >= 0)) return `starts at media ${figure(from)} s, before the beginning`;
  const inOrder = speeds.every(({ at, speed }, index) => speed > 0 && at >= (speeds[index - 1]?.at ?? play));
  return inOrder ? '' : 'changes speed out of order, or to a speed that is not above 0';
}

/** Why no viewer could do this, in words that follow its name. Empty if one could. */
export function impossibility({ stretches, hearings }: Viewing): string {
  const arrival = stretches[0].asked;
  let previous = arrival;
  for (const stretch of stretches) {
    if (stretch.asked < previous) return `jumps at ${figure(stretch.asked)} s, out of order`;
    previous = stretch.asked;
    const cause = impossibleStretch(stretch);
    if (cause) return cause;
  }
  const early = hearings.find(({ start }) => start < arrival - TIME_TOLERANCE);
  return early ? `listens at ${figure(early.start)} s, before it asks at ${figure(arrival)} s` : '';
}
