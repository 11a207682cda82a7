import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileError } from '@rondocast/model/node';

/** A folder inside the cache, made if need be. */
export async function cacheFolder(cache: string, ...names: string[]): Promise<string> {
  const folder = join(cache, ...names);
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw fileError(error, folder);
  }
  return folder;
}
