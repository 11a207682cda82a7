import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { repositoryRoot, rondoBin } from '@rondocast/testing';
import { publishedPackages } from '../packages.js';
import { readExports } from './exports.js';
import { readFlags } from './flags.js';
import { type Interface, parseRecord } from './record.js';

export const RECORD_FILE: string = join(repositoryRoot, 'tooling/release/released.txt');

export function releasedInterface(): Interface {
  return parseRecord(readFileSync(RECORD_FILE, 'utf8'));
}

/** The interface of this checkout. The command must have been built. */
export function currentInterface(): Interface {
  const entries = publishedPackages(repositoryRoot).flatMap(({ folder, manifest }) =>
    Object.entries(manifest.exports ?? {}).flatMap(([subpath, { '@rondocast/source': source }]) =>
      source ? [[posix.join(manifest.name, subpath), join(folder, source)] as const] : [],
    ),
  );
  return new Map([...readExports(new Map(entries)), ...readFlags(rondoBin)]);
}
