import type { Stats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fileError } from '@rondocast/model/node';
import { nameFromDisk, onDisk, readable } from '../paths.js';

/** The names in a folder, in order. A link counts as what it leads to, and a broken link counts as a file. */
export interface Listing {
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

export const statOrNothing = (path: string): Promise<Stats | undefined> =>
  stat(onDisk(path)).catch(() => undefined);

/** Throws `InputError`. */
export async function list(folder: string): Promise<Listing> {
  const [files, folders] = [[] as string[], [] as string[]];
  try {
    for (const entry of await readdir(Buffer.from(onDisk(folder)), {
      withFileTypes: true,
      encoding: 'buffer',
    })) {
      const name = nameFromDisk(entry.name);
      const isFolder = entry.isSymbolicLink()
        ? (await statOrNothing(join(folder, name)))?.isDirectory()
        : entry.isDirectory();
      (isFolder ? folders : files).push(name);
    }
  } catch (error) {
    throw fileError(error, readable(folder));
  }
  return { files: files.sort(), folders: folders.sort() };
}

/** Treats a folder that cannot be listed as an empty one. */
export const listOrEmpty = (folder: string): Promise<Listing> =>
  list(folder).catch(() => ({ files: [], folders: [] }));
