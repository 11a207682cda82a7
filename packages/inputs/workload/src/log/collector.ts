import type { Row } from '@rondocast/text';

/** Turns the rows of one kind of log into requests. */
export interface Collector {
  /** Takes a row whose time has been read. Returns what else is wrong with it, if anything is. */
  add(time: number, row: Row): string | undefined;
  /** Called after the last row, for logs whose rows make sense only in time order. */
  finish?(): void;
}

/** Numbers distinct keys from 0, in the order in which they are first seen. */
export function idOf(ids: Map<string, number>, key: string): number {
  const id = ids.get(key) ?? ids.size;
  if (id === ids.size) ids.set(key, id);
  return id;
}
