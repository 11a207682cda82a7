import { doneWithin } from '../patience.js';
import type { Settings } from '../settings.js';
import type { Upstream } from './upstream.js';

/** The pause between attempts doubles from the first to the longest. */
const RETRY_SECONDS = { first: 0.5, longest: 4 };
/** An attempt on a machine that is switched off may take half a minute to fail, so the user is told sooner. */
const NOTICE_SECONDS = 5;

/**
 * Tries `server` until it has listed its titles or `signal` is aborted, and says once that the gateway at
 * `gatewayUrl` is waiting. Rejects if waiting cannot help.
 */
export async function waitFor(
  server: Upstream,
  gatewayUrl: string,
  { platform: { clock }, log }: Settings,
  signal: AbortSignal,
): Promise<void> {
  let hasTold = false;
  const tell = (): void => {
    if (hasTold || signal.aborted) return;
    hasTold = true;
    const message = `Waiting for the server at ${server.label} (${server.trouble}). The gateway listens at ${gatewayUrl}.`;
    log({ level: 'warn', event: 'server-awaited', message });
  };
  for (let pause = RETRY_SECONDS.first; !server.titles && !signal.aborted; pause *= 2) {
    // The attempt that the server made when it was created may have failed already.
    const attempt = server.error && !hasTold ? Promise.resolve() : server.ask();
    // A one-way source says by itself that it hears nothing.
    if (!(await doneWithin(attempt, NOTICE_SECONDS, clock)) && !server.isOneWay) tell();
    await attempt;
    if (server.titles || signal.aborted) break;
    if (server.fault) throw server.fault;
    tell();
    await clock.sleep(Math.min(pause, RETRY_SECONDS.longest), signal);
  }
  if (hasTold && server.titles)
    log({ level: 'info', event: 'server-found', message: `The server at ${server.label} is there now.` });
}
