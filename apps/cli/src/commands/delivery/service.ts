// What the commands that run until they are stopped have in common.
import { InputError } from '@rondocast/model';
import { readTextFile } from '@rondocast/text/node';
import type { Log } from '@rondocast/wire';
import { type Command, Option } from 'commander';
import { notify } from '../../output/print.js';

export interface ServiceFlags {
  logFormat: 'text' | 'json';
  verbose?: boolean;
  json?: boolean;
}

export function addServiceFlags(command: Command, json: string): Command {
  return command
    .optionsGroup('Output:')
    .option('--json', json)
    .addOption(
      new Option('--log-format <format>', 'how to log to standard error')
        .choices(['text', 'json'])
        .default('text'),
    )
    .option('--verbose', 'also log each request');
}

export const tokenFlag = (description: string): Option =>
  new Option('--token <text>', description).env('RONDO_TOKEN');

export const keyFlag = (description: string): Option =>
  new Option('--key <hex>', description).env('RONDO_KEY');

export const caFlag = (): Option =>
  new Option('--ca <file>', 'trust this certificate or authority for https://, in PEM');

/** The text of a certificate or a key, in whatever encoding it was saved. Throws `InputError`. */
export async function readPem(file: string): Promise<string> {
  const text = await readTextFile(file);
  if (text.includes('-----BEGIN ')) return text;
  throw new InputError('must be PEM, with a line that starts "-----BEGIN"', { file });
}

export function logOf({ logFormat, verbose }: ServiceFlags): Log {
  return (entry) => {
    if (entry.level === 'debug' && !verbose) return;
    notify(
      logFormat === 'json' ? JSON.stringify({ time: new Date().toISOString(), ...entry }) : entry.message,
    );
  };
}

/**
 * Runs `work` with a signal that SIGTERM or Ctrl-C aborts. A second one ends the process at once. Being
 * stopped before the work has begun is no failure.
 */
export async function untilStopped(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const stop = new AbortController();
  const release = (): unknown => process.off('SIGTERM', abort).off('SIGINT', abort);
  const abort = (): void => {
    release();
    stop.abort();
  };
  process.on('SIGTERM', abort).on('SIGINT', abort);
  try {
    await work(stop.signal);
  } catch (error) {
    if (!stop.signal.aborted || (error as Error).name !== 'AbortError') throw error;
  } finally {
    release();
  }
}

export function stopped(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) =>
    signal.aborted ? resolve() : signal.addEventListener('abort', () => resolve()),
  );
}
