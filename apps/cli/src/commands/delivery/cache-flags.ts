import type { OpenOptions } from '@rondocast/library';
import type { Command } from 'commander';
import { positive, size } from '../../flags/values.js';

export interface CacheFlags {
  cache?: string;
  /** Bits. */
  cacheSize?: number;
  keepCopies?: boolean;
}

export function addCacheFlags(command: Command): Command {
  return command
    .option(
      '--cache <folder>',
      'for indexes of films, live events and the signing key (default: ~/.cache/rondocast)',
    )
    .option(
      '--cache-size <size>',
      'the most that indexes and copies may take (default: 10GB)',
      positive(size),
    )
    .option('--keep-copies', 'keep whole films in the cache, as for a slow network disk');
}

export function cacheOptions({ cache, cacheSize, keepCopies }: CacheFlags): OpenOptions {
  return { cache, keepCopies, cacheBytes: cacheSize && cacheSize / 8 };
}
