import { existsSync } from 'node:fs';
import { mkdtemp, readdir, rename, rm, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { messageOf } from '@rondocast/wire';
import { cacheFolder } from './cache.js';
import { explainWait, type Opening, warn } from './opening.js';
import { digestOf } from './slices.js';

/** Every viewer waits for one whole segment, so they are as short as key frames usually allow. */
const SEGMENT_SECONDS = 2;
const PLAYLIST = 'index.m3u8';

async function remux(file: string, folder: string, opening: Opening): Promise<void> {
  // Large, and not needed for HLS titles.
  const media = await import('mediabunny');
  const formats = [media.MP4, media.QTFF, media.MPEG_TS, media.MATROSKA];
  const input = new media.Input({ source: new media.FilePathSource(file), formats });
  const output = new media.Output({
    format: new media.HlsOutputFormat({
      segmentFormat: new media.CmafOutputFormat(),
      targetDuration: SEGMENT_SECONDS,
    }),
    target: new media.PathedTarget(PLAYLIST, ({ path }) => new media.FilePathTarget(join(folder, path))),
  });
  try {
    const copy = { mode: 'forced', shiftTolerance: Infinity } as const;
    const conversion = await media.Conversion.init({ input, output, copy, tags: {}, showWarnings: false });
    if (!conversion.isValid) throw new Error('it has no track that HLS can carry');
    for (const { track } of conversion.discardedTracks) {
      warn(
        opening,
        `${file}: a ${track.type} track is left out, since HLS cannot carry it without re-encoding.`,
      );
    }
    const cancel = (): void => void conversion.cancel();
    opening.signal?.throwIfAborted();
    opening.signal?.addEventListener('abort', cancel);
    await conversion.execute().finally(() => opening.signal?.removeEventListener('abort', cancel));
  } finally {
    input.dispose();
  }
}

/** Cuts a video file into HLS segments in the cache, without re-encoding, and gives the playlist. */
export async function segment(file: string, opening: Opening): Promise<string> {
  const { size, mtimeMs } = await stat(file);
  const home = await cacheFolder(opening.cache, 'segments', digestOf(resolve(file)).slice(0, 32));
  const version = `v1-${size}-${mtimeMs}`;
  const playlist = join(home, version, PLAYLIST);
  if (existsSync(playlist)) return playlist;
  explainWait(opening, 'Segmenting', size);
  let draft: string | undefined;
  try {
    draft = await mkdtemp(join(home, `${version}.draft-`));
    await remux(file, draft, opening);
    await rename(draft, join(home, version));
  } catch (error) {
    if (draft) await rm(draft, { recursive: true, force: true });
    opening.signal?.throwIfAborted();
    // Another server on the same cache got there first.
    if (existsSync(playlist)) return playlist;
    const { code, path } = error as NodeJS.ErrnoException;
    if (code) throw fileError(error, path === file ? file : home);
    throw new InputError(`cannot be read as a video: ${messageOf(error)}`, { file });
  }
  for (const name of await readdir(home)) {
    if (name !== version) await rm(join(home, name), { recursive: true, force: true }).catch(() => undefined);
  }
  return playlist;
}
