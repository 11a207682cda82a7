import { readFile } from 'node:fs/promises';
import type { Protocol } from '@rondocast/model';
import { protocols as builtIn, withPlugin } from '@rondocast/registry';
import { digestOf } from './video-bytes.js';

/** The code that runs jobs. Outcomes from other code are never mixed with its own. */
export interface Code {
  /** Of the calling program. */
  readonly version?: string;
  /** The file URLs of modules that add protocols. */
  readonly plugins?: readonly string[];
}

/** The built-in protocols and those of the plugins, with what a job of each has as its `code`. */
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
