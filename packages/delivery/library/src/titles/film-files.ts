import { open } from 'node:fs/promises';
import { InputError } from '@rondocast/model';
import { readSummary } from '../cache/film-index.js';
import { versionOf } from '../fingerprints.js';
import { decodeRecipe, follow } from '../packaging/recipe.js';
import { readable } from '../paths.js';
import type { TitleStorage } from '../preparing/jobs.js';
import { HeldFile } from './held-file.js';
import type { FileReader } from './title.js';

/** A sender reads each segment in several pieces, so recent segments are kept. All titles share this many bytes. */
const RECENT_BYTES = 2 ** 26;
const RECENT_MS = 10_000;

const recent = new Map<string, { made: Promise<Buffer>; bytes: number; timer: NodeJS.Timeout }>();
let recentBytes = 0;

function forget(key: string): void {
  const entry = recent.get(key);
  clearTimeout(entry?.timer);
  recentBytes -= entry?.bytes ?? 0;
  recent.delete(key);
}

function remembered(key: string, bytes: number, make: () => Promise<Buffer>): Promise<Buffer> {
  const made = recent.get(key)?.made ?? make();
  forget(key);
  for (const oldest of recent.keys()) if (recentBytes + bytes > RECENT_BYTES) forget(oldest);
  recent.set(key, { made, bytes, timer: setTimeout(() => forget(key), RECENT_MS).unref() });
  recentBytes += bytes;
  made.catch(() => forget(key));
  return made;
}

/** Makes a title's files out of its film as they are read. `reindex` is called if the cache has lost the index. */
export function filmFiles(
  path: string,
  storage: Extract<TitleStorage, { index: string }>,
  reindex: () => Promise<unknown>,
): FileReader {
  const changed = (): InputError =>
    new InputError('has changed since it was prepared', { file: readable(path) });
  const film = new HeldFile(path);
  const index = new HeldFile(storage.index, async () => {
    if (!readSummary(storage.index)) await reindex();
    if (readSummary(storage.index)?.stamp !== storage.stamp) throw changed();
    return open(storage.index);
  });
  const make = async (file: number, bytes: number): Promise<Buffer> => {
    const recipe = decodeRecipe(await index.read(...storage.recipes[file]));
    // A recipe with one step holds the whole file, and reads nothing from the film.
    if (recipe.steps.length === 1) return recipe.own;
    if (versionOf(await film.use((handle) => handle.stat())) !== storage.version) throw changed();
    const made = Buffer.allocUnsafe(bytes);
    let at = 0;
    const steps = follow(recipe, (piece) => (at += piece.copy(made, at)));
    for (let step = steps.next(); !step.done;) {
      step = steps.next(await film.read(step.value.start, step.value.end - step.value.start));
    }
    if (at !== bytes) throw new InputError('is damaged. Delete it', { file: storage.index });
    return made;
  };
  return async ({ index: file, bytes, sha256 }, skip, target) => {
    const made = await remembered(sha256, bytes, () => make(file, bytes));
    target.set(made.subarray(skip, skip + target.length));
  };
}
