import { homedir } from 'node:os';
import { join as joinPath } from 'node:path';
import { fetch } from './network/fetch.js';
import { listen } from './network/http.js';
import { addressTowards, watchInterface } from './network/interfaces.js';
import { join } from './network/membership.js';
import { openOutlet } from './network/outlet.js';
import type { Clock, Platform } from './platform.js';

const clock: Clock = {
  now: () => performance.now() / 1000,
  sleep: (seconds, signal) =>
    new Promise((resolve) => {
      if (signal?.aborted) return resolve();
      const wake = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, Math.min(seconds * 1000, 2 ** 31 - 1));
      signal?.addEventListener('abort', wake);
    }),
};

/** The real clock and the real network. */
export const systemPlatform: Platform = {
  clock,
  openOutlet,
  join,
  addressTowards,
  listen,
  fetch,
  watchInterface,
};

/** Where this user's servers and gateways keep their files unless they are told otherwise. */
export function defaultCacheFolder(): string {
  return joinPath(process.env.XDG_CACHE_HOME || joinPath(homedir(), '.cache'), 'rondocast');
}

/** The words of anything that was thrown, with those of its cause if that says more. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (error.cause instanceof Error && error.cause.message) || error.message;
}
