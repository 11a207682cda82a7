import { open, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import type { MediaFile, OpenBeside } from '../media-file.js';

/** The file is opened for each read, so that a playlist of thousands holds no descriptors. */
export function diskFile(name: string, size: number): MediaFile {
  return {
    name,
    size,
    async read(start, end) {
      const bytes = new Uint8Array(end - start);
      const handle = await open(name).catch((error: unknown) => {
        throw fileError(error, name);
      });
      try {
        for (let done = 0; done < bytes.length;) {
          const { bytesRead } = await handle.read(bytes, done, bytes.length - done, start + done);
          if (bytesRead === 0)
            throw new InputError('the file shrank while it was being read', { file: name });
          done += bytesRead;
        }
      } finally {
        await handle.close();
      }
      return bytes;
    },
  };
}

/** Only a plain file counts, since reading a pipe or a device that a playlist names might never end. */
export async function plainFile(path: string): Promise<MediaFile | undefined> {
  const stats = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'EACCES') throw fileError(error, path);
  });
  return stats?.isFile() ? diskFile(path, stats.size) : undefined;
}

export const openBeside: OpenBeside = (from, path) =>
  plainFile(isAbsolute(path) ? path : join(dirname(from), path));
