// Keeps the cache within its limit, and free of titles that are gone. All of it can be made again.
import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { onDisk } from '../paths.js';
import { FILMS, readSummary } from './film-index.js';

export const HASHES = 'hashes';
export const DEFAULT_CACHE_BYTES = 10e9;
/** A draft that has not grown for this long was left by a process that was killed. */
const ABANDONED_MS = 600_000;

/** Errors in upkeep are ignored, because the cache may be read-only, or another server may be tidying it too. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function entriesOf(cache: string): { path: string; size: number; mtimeMs: number }[] {
  return [FILMS, HASHES].flatMap((folder) =>
    (attempt(() => readdirSync(join(cache, folder))) ?? []).flatMap((name) => {
      const path = join(cache, folder, name);
      const stats = attempt(() => statSync(path));
      return stats?.isFile() ? [{ path, size: stats.size, mtimeMs: stats.mtimeMs }] : [];
    }),
  );
}

const isDraft = (path: string): boolean => /\.(draft|tmp)$/.test(path);

export const cacheBytes = (cache: string): number =>
  entriesOf(cache).reduce((sum, { size }) => sum + size, 0);

/** Puts an entry last in line to be dropped. */
export function markUsed(path: string): void {
  attempt(() => utimesSync(path, new Date(), new Date()));
}

/** Drops the entries that have gone unused for longest until the rest fit, but never the one at `spared`. */
export function trimCache(cache: string, limit: number, spared?: string): void {
  const entries = entriesOf(cache).sort((a, b) => a.mtimeMs - b.mtimeMs);
  let total = entries.reduce((sum, { size }) => sum + size, 0);
  for (const { path, size } of entries) {
    if (total <= limit) return;
    if (path === spared || isDraft(path)) continue;
    attempt(() => rmSync(path));
    total -= size;
  }
}

function sourceOf(path: string): string | undefined {
  if (path.endsWith('.index')) return readSummary(path)?.source;
  return attempt(() => (JSON.parse(readFileSync(path, 'utf8')) as { source?: string }).source);
}

/** Removes the entries whose film or playlist no longer exists, and abandoned drafts. */
export function forgetGone(cache: string): void {
  for (const { path, mtimeMs } of entriesOf(cache)) {
    const source = isDraft(path) ? undefined : sourceOf(path);
    const isGone =
      source !== undefined && attempt(() => !statSync(onDisk(source), { throwIfNoEntry: false }));
    if (isGone || (isDraft(path) && Date.now() - mtimeMs > ABANDONED_MS)) attempt(() => rmSync(path));
  }
}
