import { type Json, MOST_PATTERN_ENTRIES } from '@rondocast/model';
import { patternOf, type Rota } from './rota.js';

/** One channel of a periodic segment table. */
export interface TableChannel {
  /** What the channel sends, slot after slot. */
  readonly rota: Rota;
  /** The slot in which the rota begins. Default 0. */
  readonly start?: number;
}

/** The `segments` and `channels` of a plan. A pattern past a million entries is left out. */
export function describeTable(segments: number, channels: readonly TableChannel[]): Record<string, Json> {
  return {
    segments,
    channels: channels.map(({ rota, start = 0 }) => {
      const pattern = patternOf(rota, MOST_PATTERN_ENTRIES);
      return pattern ? { start, pattern } : { start };
    }),
  };
}
