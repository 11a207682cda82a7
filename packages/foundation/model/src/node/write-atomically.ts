import { randomUUID } from 'node:crypto';
import { realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileError } from './file-error.js';

/** Writes `file` whole or not at all: what was there before survives any failure. */
export async function writeAtomically(
  file: string,
  content: string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
): Promise<void> {
  const existing = await stat(file).catch(() => undefined);
  const target = existing?.isFile() ? await realpath(file) : file;
  const temporary = join(dirname(target), `.${randomUUID()}.tmp`);
  try {
    // A pipe or a device has nothing to lose, and a rename would replace it with a file.
    if (existing && !existing.isFile()) return await writeFile(file, content);
    await writeFile(temporary, content, { flag: 'wx', mode: existing?.mode, flush: true });
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw fileError(error, file);
  }
}
