import { open } from 'node:fs/promises';
import { fileError } from '@rondocast/model/node';
import { type Log, messageOf } from '@rondocast/wire';

export interface RequestLog {
  write(title: string): void;
  /** Resolves once every line is written. */
  close(): Promise<void>;
}

/** Appends one JSON line for each request. A full disk loses lines and is logged, but stops no viewer. */
export async function openRequestLog(file: string, log: Log): Promise<RequestLog> {
  const handle = await open(file, 'a').catch((error) => Promise.reject(fileError(error, file) as Error));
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
    write(title) {
      if (pending === '') written = written.then(flush);
      pending += `${JSON.stringify({ time: new Date().toISOString(), title })}\n`;
    },
    close: () => written.then(() => handle.close()),
  };
}
