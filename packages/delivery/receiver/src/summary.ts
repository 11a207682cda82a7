import type { Report } from '@rondocast/wire';
import type { Viewing } from './viewing.js';

/** How the reception of one title has gone. Times are in seconds. */
export interface Summary extends Report {
  readonly title: string;
  readonly complete: boolean;
  /** The size of the title, or of a live one so far. */
  readonly bytes: number;
  readonly heldBytes: number;
  /** What an earlier run had left in the buffer. */
  readonly resumedBytes: number;
  /** When the scheduler took the request, on the title's clock. Null until it is admitted. */
  readonly arrival: number | null;
  /** From the request to the start of play: the protocol's wait, one segment, and the margins. */
  readonly wait: number | null;
  /** Where the copy starts. Above 0 only if a live event no longer offered its beginning. */
  readonly from: number;
  readonly stallSeconds: number;
}

export function summaryOf(viewing: Viewing): Summary {
  const { manifest, layout, timeline, wait = null, heldBytes, resumedBytes } = viewing;
  const { arrival = null, from = 0, playhead } = timeline ?? {};
  const sizes = { bytes: layout.bytes, heldBytes, resumedBytes };
  const times = { arrival, wait, from, stallSeconds: playhead?.stallSeconds ?? 0 };
  return { title: manifest.name, complete: viewing.isComplete(), ...sizes, ...viewing.report(), ...times };
}
