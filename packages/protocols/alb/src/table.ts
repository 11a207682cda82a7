import { UnfitError } from '@rondocast/model';
import { inTurn } from '@rondocast/slotted';
import { checkTableChannels, countingBounds, MOST_TABLE_CHANNELS, passesCount } from './bounds.js';
import { solve } from './solver.js';

/** A periodic table as in Figure 11: one period of each channel, with 0 for idle. The first is the live one. */
export type Table = readonly (readonly number[])[];

function build(segments: number, channels: number): Table | undefined {
  const recasts = passesCount(segments, channels) ? solve(segments, channels - 1) : undefined;
  if (!recasts) return undefined;
  const rows = Array.from({ length: channels - 1 }, () => new Array<number>(segments).fill(0));
  const filled = new Uint8Array(segments);
  recasts.forEach((slots, segment) => {
    for (const slot of slots) rows[filled[slot]++][slot] = segment;
  });
  return [inTurn(1, segments), ...rows];
}

const longest = new Map<number, Table>();

/** The longest table that the solver builds on 1 to 13 `channels`, trying lengths down from the bound. */
export function longestTable(channels: number): Table {
  checkTableChannels(channels);
  let table = longest.get(channels);
  if (table) return table;
  const bound = countingBounds(channels).divisors;
  // Long tables are slow to try, and a few segments more or less mean nothing to them.
  const step = Math.ceil(bound / 5000);
  for (let segments = bound; !table; segments -= step) table = build(segments, channels);
  longest.set(channels, table);
  return table;
}

/** A table for `segments` on the fewest channels, or nothing if that would take more than 13. */
export function smallestTable(segments: number): Table | undefined {
  for (let channels = 1; channels <= MOST_TABLE_CHANNELS; channels++) {
    const known = longest.get(channels);
    const table =
      known?.[0].length === segments ? known : (build(segments, channels) ?? cutDown(segments, channels));
    if (table) return table;
  }
  return undefined;
}

/**
 * A length with many divisors can fail where a longer one fits. The longer table is then used with its extra
 * segments idle, so its period is more than `segments`.
 */
function cutDown(segments: number, channels: number): Table | undefined {
  if (segments > countingBounds(channels).divisors) return undefined;
  const table = longestTable(channels);
  if (table[0].length < segments) return undefined;
  return table.map((row) => row.map((segment) => (segment <= segments ? segment : 0)));
}

/** As {@link smallestTable}, but throws `UnfitError` when there is none. */
export function requireTable(segments: number): Table {
  const table = smallestTable(segments);
  if (table) return table;
  throw new UnfitError(`${segments} segments need a table of more than ${MOST_TABLE_CHANNELS} channels`);
}
