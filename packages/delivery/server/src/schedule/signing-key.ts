import { createPrivateKey, generateKeyPairSync, type KeyObject, randomInt } from 'node:crypto';
import { link, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheFolder } from '@rondocast/library';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';

/** Readers of PEM skip text before the key (RFC 7468, section 2). A file of version 1 is the key alone. */
const HEADING = 'rondo.announcement-key/2\n';

/**
 * The key that signs announcements. It is kept, so that a one-way address stays valid across restarts. `isOld` says
 * that it is of version 1, whose addresses name another default group.
 */
export async function signingKey(cache: string): Promise<{ key: KeyObject; isOld: boolean }> {
  const file = join(await cacheFolder(cache), 'announcement-key.pem');
  const draft = `${file}.${randomInt(2 ** 32)}`;
  let pem: string;
  try {
    pem = await readFile(file, 'utf8').catch(async (error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT') throw error;
      const fresh = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
      await writeFile(draft, HEADING + fresh.toString(), { mode: 0o600, flush: true });
      // Unlike a rename, this leaves alone a key that another server has just made.
      await link(draft, file).catch(() => undefined);
      return readFile(file, 'utf8');
    });
  } catch (error) {
    throw fileError(error, file);
  } finally {
    await rm(draft, { force: true });
  }
  try {
    return { key: createPrivateKey(pem), isOld: !pem.includes(HEADING.trim()) };
  } catch {
    throw new InputError('is not a private key. Delete it to have a new one made', { file });
  }
}
