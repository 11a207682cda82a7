import { open } from 'node:fs/promises';
import { fileError } from '@rondocast/model/node';
import { type Clock, type Log, messageOf } from '@rondocast/wire';

/** One line of the log, less its time. Together the lines are a viewing log that `rondo compare` can replay. */
export interface LoggedAction {
  readonly title: string;
  readonly viewer: string;
  readonly action: 'play' | 'seek' | 'stop';
  /** Seconds. */
  readonly position?: number;
  readonly refused?: boolean;
}

export interface RequestLog {
  write(action: LoggedAction): void;
  /** Resolves once every line is written. */
  close(): Promise<void>;
}

/** Appends one JSON line for each start, jump and stop. A full disk loses lines and is logged, but stops no viewer. */
export async function openRequestLog(file: string, log: Log, clock: Clock): Promise<RequestLog> {
  const handle = await open(file, 'a').catch((error) => Promise.reject(fileError(error, file) as Error));
  // Times follow the server's own clock from here on, so a step of the wall clock cannot reorder a viewing.
  const origin = Date.now() - 1000 * clock.now();
  let pending = '';
  let written = Promise.resolve();
  let failing = false;

  async function flush(): Promise<void> {
    const lines = pending;
    pending = '';
    let size: number | undefined;
    try {
      ({ size } = await handle.stat());
      await handle.appendFile(lines);
      failing = false;
    } catch (error) {
      // Half a line would spoil the next one too.
      if (size !== undefined) await handle.truncate(size).catch(() => undefined);
      const message = `Requests are not being logged: ${messageOf(fileError(error, file))}`;
      if (!failing) log({ level: 'error', event: 'request-log-failed', message });
      failing = true;
    }
  }

  return {
    write({ position, ...action }) {
      if (pending === '') written = written.then(flush);
      const time = new Date(origin + 1000 * clock.now()).toISOString();
      // Rounding down keeps a position within its title.
      pending += `${JSON.stringify({ time, ...action, position: position && Math.floor(1000 * position) / 1000 })}\n`;
    },
    close: () => written.then(() => handle.close()),
  };
}
