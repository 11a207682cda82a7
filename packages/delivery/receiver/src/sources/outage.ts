import type { LogEntry } from '@rondocast/wire';
import type { ServerError } from './client.js';

/** A server that has been away for this long is given up. */
export const PATIENCE_SECONDS = 600;
/** Failures that are further apart than this belong to different outages. */
const APART_SECONDS = 60;

export type Say = (level: LogEntry['level'], event: string, message: string) => void;

/** Tells the user once when the server goes away, and once when it is back. */
export class Outage {
  readonly #say: Say;
  #span: { readonly since: number; last: number } | undefined;

  constructor(say: Say) {
    this.#say = say;
  }

  get isOn(): boolean {
    return this.#span !== undefined;
  }

  /** A request has failed. Throws the error if the server has been away for too long. */
  note(error: ServerError, now: number): void {
    if (!this.#span) this.#say('warn', 'server-lost', `Lost the server (${error.message}). Trying again.`);
    if (!this.#span || now - this.#span.last > APART_SECONDS) this.#span = { since: now, last: now };
    this.#span.last = now;
    if (now - this.#span.since > PATIENCE_SECONDS) throw error;
  }

  /** The server has answered. Says whether it had been away. */
  end(): boolean {
    if (!this.#span) return false;
    this.#span = undefined;
    this.#say('info', 'server-back', 'The server is back.');
    return true;
  }
}
