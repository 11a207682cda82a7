import { readFile } from 'node:fs/promises';
import type { Protocol } from '@rondocast/model';
import { protocols as builtIn, withPlugin } from '@rondocast/registry';
import { digestOf } from './video-bytes.js';

/** Identifies the code that runs jobs, so that outcomes from different code are never mixed. */
export interface Code {
  /** The version of the calling program. Default: empty. */
  readonly version?: string;
  /** The file URLs of modules that add protocols. */
  readonly plugins?: readonly string[];
}

/** Imports the plugins. Gives all the protocols, and a function from a protocol's name to the `code` of its jobs. */
export async function loadCode({ version = '', plugins = [] }: Code): Promise<{
  protocols: readonly Protocol[];
  codeOf: (protocol: string) => string;
}> {
  let protocols = builtIn;
  const codes = new Map<string, string>();
  for (const url of plugins) {
    const known = protocols.length;
    protocols = withPlugin(protocols, (await import(url)) as Record<string, unknown>, url);
    const digest = digestOf(await readFile(new URL(url))).slice(0, 16);
    for (const { name } of protocols.slice(known)) codes.set(name, `${version} with plugin ${digest}`);
  }
  return { protocols, codeOf: (protocol) => codes.get(protocol) ?? version };
}
