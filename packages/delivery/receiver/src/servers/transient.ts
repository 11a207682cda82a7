// Tells a failure that waiting may mend from one that the user must mend.
import { readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { ServerError } from '../sources/client.js';
import { NoRouteError } from '../sources/one-way.js';

/** Whether the server did not answer, a proxy answered in its place, or there is no route yet. */
export function isTransient(error: Error): boolean {
  if (error instanceof ServerError) return error.status === 0 || error.status >= 500;
  return error instanceof NoRouteError;
}

/**
 * Whether the interface exists, and is down or has not been given an address yet. Node lists only interfaces that
 * have one, so this can be told from a mistyped name only on Linux.
 */
export function awaitsAddress(name: string): boolean {
  // An interface gives itself a link-local IPv6 address long before DHCP answers.
  if (networkInterfaces()[name]?.some(({ address }) => !address.startsWith('fe80:'))) return false;
  try {
    const lines = readFileSync('/proc/net/dev', 'utf8').split('\n');
    return lines.some((line) => line.trimStart().startsWith(`${name}:`));
  } catch {
    return false;
  }
}
