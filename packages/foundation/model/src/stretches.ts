import type { Arrival } from './demand.js';

/** A part of a viewing that plays without a break, as its viewer asks for it. */
export interface AskedStretch {
  /** The clock time of the request, jump or resume. */
  readonly asked: number;
  /** The media second at which it starts. */
  readonly from: number;
  /** The clock time of the viewer's next action. Infinity if there is none. */
  readonly until: number;
}

/** The stretches of a viewing of a video of `length` seconds, in order. One that starts past the end starts at it. */
export function stretchesOf({ time, from = 0, actions }: Arrival, length: number): AskedStretch[] {
  const stretches = [{ asked: time, from: Math.min(from, length), until: actions?.at(0)?.time ?? Infinity }];
  actions?.forEach((action, index) => {
    if (action.kind !== 'play') return;
    const until = actions.at(index + 1)?.time ?? Infinity;
    stretches.push({ asked: action.time, from: Math.min(action.position, length), until });
  });
  return stretches;
}
