import { formatBits } from '@rondocast/model';
import type { Log } from '@rondocast/wire';

/** Less than this is read before anyone wonders. */
const NOTICEABLE_BYTES = 100e6;

/** One title being opened. */
export interface Opening {
  readonly name: string;
  readonly cache: string;
  readonly log?: Log;
  readonly signal?: AbortSignal;
}

export function warn({ name, log }: Opening, message: string): void {
  log?.({ level: 'warn', event: 'title-notice', title: name, message });
}

/** Says why nothing seems to happen. */
export function explainWait({ name, log }: Opening, doing: string, bytes: number): void {
  const message = `${doing} ${name} (${formatBits(8 * bytes)}). This is done once.`;
  if (bytes >= NOTICEABLE_BYTES) log?.({ level: 'info', event: 'title-preparing', title: name, message });
}
