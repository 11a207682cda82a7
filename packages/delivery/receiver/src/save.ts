import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@rondocast/model';
import { fileError, writeAtomically } from '@rondocast/model/node';
import { fileName, playlistsOf } from './playlists.js';
import { type ReceiverOptions, settingsOf } from './settings.js';
import { openSource } from './sources/open.js';
import type { Source } from './sources/source.js';
import { type Summary, summaryOf } from './summary.js';
import { Viewing } from './viewing.js';

const PROGRESS_SECONDS = 0.5;

export interface SaveOptions extends ReceiverOptions {
  /** The folder for `index.m3u8` and its segments. */
  readonly output: string;
  /** May be left out if the server has only one. */
  readonly title?: string;
  /** Holds the title until it is whole. Default: a hidden folder in `output`. */
  readonly buffer?: string;
  readonly onProgress?: (summary: Summary) => void;
}

async function chooseTitle(source: Source, wanted: string | undefined): Promise<string> {
  const names = (await source.titles()).map(({ name }) => name);
  const name = wanted ?? (names.length === 1 ? names[0] : undefined);
  if (name !== undefined && names.includes(name)) return name;
  const problem = wanted === undefined ? 'name a title with --title' : `there is no title "${wanted}"`;
  throw new InputError(`${problem} (the server has: ${names.join(', ') || 'none'})`);
}

async function writeOut(viewing: Viewing, folder: string): Promise<void> {
  const { manifest, files, buffer, layout } = viewing;
  for (const file of files) await writeAtomically(join(folder, fileName(file)), buffer.read(file));
  const listing = { manifest: { ...manifest, ended: true }, files, ended: true };
  for (const [name, text] of playlistsOf({ ...listing, peakBitsPerSecond: layout.peakBitsPerSecond })) {
    await writeAtomically(join(folder, name), text);
  }
}

/**
 * Receives one title into an HLS folder. If it is stopped or fails, a later call goes on from its buffer.
 * Stalls are those that a player would have had. Throws `InputError`.
 */
export async function saveTitle(url: string, options: SaveOptions): Promise<Summary> {
  const settings = settingsOf(options);
  const { output, buffer = join(output, '.rondo-buffer'), signal, onProgress } = options;
  const source = await openSource(url, settings);
  try {
    const name = await chooseTitle(source, options.title);
    await mkdir(output, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'EEXIST'
        ? new InputError('is not a folder', { file: output })
        : fileError(error, output);
    });
    const viewing = await Viewing.open(name, buffer, source, settings);
    try {
      if (signal?.aborted) viewing.stop();
      signal?.addEventListener('abort', () => viewing.stop());
      while (!viewing.signal.aborted) {
        onProgress?.(summaryOf(viewing));
        await Promise.race([viewing.done, settings.platform.clock.sleep(PROGRESS_SECONDS, viewing.signal)]);
      }
      await viewing.done;
      if (viewing.isComplete()) await writeOut(viewing, output);
    } finally {
      await viewing.buffer.close();
    }
    if (viewing.isComplete() && options.buffer === undefined)
      await rm(buffer, { recursive: true, force: true });
    return summaryOf(viewing);
  } finally {
    source.close();
  }
}
