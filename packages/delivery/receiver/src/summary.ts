import type { Report } from '@rondocast/wire';
import type { Title } from './title.js';

/** How the reception of one title has gone, for all its players together. Times are in seconds. */
export interface Summary extends Report {
  /** Its name. */
  readonly title: string;
  /** All of it is in the store, and has passed its hashes. */
  readonly complete: boolean;
  /** The size of the title, or of a live one so far. */
  readonly bytes: number;
  /** What the store has of it now. */
  readonly heldBytes: number;
  /** What an earlier run had left in the store. */
  readonly resumedBytes: number;
  /** The part of `repairBytes` that multicast should have brought, and lost. */
  readonly mendedBytes: number;
  /** What players have been given, each file once for each request. */
  readonly fetchedBytes: number;
  /** How many players are watching now. */
  readonly players: number;
  /** When the title's protocol took the first request, on the title's clock. Null if none has been admitted. */
  readonly arrival: number | null;
  /** How long the first player waited to start. With a protocol: its wait, one segment, and the margins. */
  readonly wait: number | null;
  /** Where the copy starts. Above 0 only if a live event no longer offered its beginning. */
  readonly from: number;
  /** How long the `stalls` lasted together. */
  readonly stallSeconds: number;
}

/** The figures of an open title as they stand now. */
export function summaryOf({ context, offer, audience, enrolment, firstWait }: Title): Summary {
  const { outline, layout, store, tally } = context;
  const { arrival = null, from = 0, wait = firstWait ?? null } = enrolment.first ?? {};
  const { resumedBytes, mendedBytes } = tally;
  return {
    title: outline.name,
    complete: offer.isComplete() && offer.files.every((file) => store.isVerified(file)),
    ...{ bytes: layout.bytes, heldBytes: store.heldBytes, resumedBytes, mendedBytes },
    ...tally.counts,
    ...{ players: audience.players, arrival, wait, from, stallSeconds: audience.tally.stallSeconds },
  };
}
