import { InputError } from '@rondocast/model';
import type { Outline, TitleLayout } from '../outline.js';
import type { Settings } from '../settings.js';
import type { Outage, Say } from '../sources/outage.js';
import type { Source } from '../sources/source.js';
import type { Store } from '../store/store.js';
import type { Tally } from './tally.js';

/** What the parts that receive one title share. */
export interface Context {
  readonly outline: Outline;
  readonly layout: TitleLayout;
  readonly store: Store;
  readonly tally: Tally;
  readonly outage: Outage;
  readonly source: Source;
  readonly settings: Settings;
  /** Aborted when the title is closed, or cannot go on. */
  readonly signal: AbortSignal;
  /** Wakes the title's update loop, because something that it decides on has changed. */
  readonly ring: () => void;
  /** Ends the reception of the title with an error. */
  readonly fail: (error: unknown) => void;
  readonly say: Say;
}

/**
 * Call this when the server does not know the title's id. Throws `InputError` if the name now belongs to a different
 * title.
 */
export async function checkUnchanged({ outline, source, signal }: Context): Promise<void> {
  // A server that has restarted may not have prepared the title yet. Asking for it moves it to the front of the queue.
  const current = await source.server?.outline(outline.name, signal).catch(() => undefined);
  if (current && current.id !== outline.id) throw new InputError(`${outline.name} has changed on the server`);
}
