import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const repositoryRoot: string = fileURLToPath(new URL('../../..', import.meta.url));

/** The bundled `rondo` command. `npm test` builds it first. */
export const rondoBin: string = join(repositoryRoot, 'apps/cli/bundle/bin/rondo.js');

/** The user chose to run without the public data. The test runner knows this error by its name, and skips the test. */
class WithoutDataError extends Error {
  override name = 'WithoutDataError';
}

/** A path in the public data sets, which are kept outside the repository. Fails if it is missing. */
export function publicData(path: string): string {
  if (process.env.RONDO_DATA === 'none')
    throw new WithoutDataError(`${path} is needed, but RONDO_DATA is "none".`);
  const file = resolve(repositoryRoot, process.env.RONDO_DATA ?? '../shared/data', path);
  if (!existsSync(file)) {
    throw new Error(
      `${file} is missing. Point RONDO_DATA at the public data sets, or set it to "none" to skip the tests that need them.`,
    );
  }
  return file;
}

/** Runs `work` with an empty folder, and removes the folder afterwards. */
export async function inScratchFolder<T>(work: (folder: string) => Promise<T> | T): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'rondo-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
