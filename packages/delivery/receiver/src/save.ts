import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { formatDuration, InputError } from '@rondocast/model';
import { fileError, writeAtomically } from '@rondocast/model/node';
import type { TitleFile } from './outline.js';
import { fetchKey } from './extras.js';
import { fileName, keyName, playlistsOf } from './playlists.js';
import { Refusal } from './refusal.js';
import { chooseTitle } from './servers/choose-title.js';
import { connectionTo, Servers, type ServersOptions } from './servers/servers.js';
import { settingsOf } from './settings.js';
import { LONGEST_REFUSAL_SECONDS } from './sources/subscription.js';
import { Quota } from './store/quota.js';
import { type Summary, summaryOf } from './summary.js';
import { Title } from './title.js';

const PROGRESS_SECONDS = 0.5;
/** A save is one player, and this is what tells its requests apart. */
const TOKEN = 'download';

/** Which title to save, and where. */
export interface SaveOptions extends ServersOptions {
  /** The folder for `index.m3u8` and its segments. */
  readonly output: string;
  /** The title's name. It may be left out if there is only one. */
  readonly title?: string;
  /** Holds the title until it is whole. Default: a hidden folder in `output`. */
  readonly buffer?: string;
  /** Called twice a second. */
  readonly onProgress?: (summary: Summary) => void;
}

/** Asks for `file` as a player would, and again after each refusal. */
async function receiveFile(title: Title, file: TitleFile): Promise<void> {
  const { settings, signal, say } = title.context;
  for (;;) {
    try {
      return await title.request(file, TOKEN).released;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const seconds = Math.min(error.retryAfter, LONGEST_REFUSAL_SECONDS);
      if (file.track === 0)
        say('warn', 'refused', `${error.message}. Asking again in ${formatDuration(seconds)}.`);
      await settings.platform.clock.sleep(seconds, signal);
    }
  }
}

/** Plays every track side by side, to the end of the title. */
async function receive(title: Title): Promise<void> {
  const { offer, context } = title;
  const { files } = context.layout;
  const play = async (track: number): Promise<void> => {
    for (let index = 0; ; index++) {
      if (index === files.length) await title.until(() => index < files.length || offer.ended);
      if (index === files.length) return;
      if (files[index].track === track && offer.includes(files[index]))
        await receiveFile(title, files[index]);
    }
  };
  await title.admit(TOKEN);
  await Promise.all(context.outline.tracks.map((_, track) => play(track)));
}

async function writeOut({ context, offer: { files } }: Title, folder: string): Promise<void> {
  const { outline, store, layout } = context;
  for (const file of files) await writeAtomically(join(folder, fileName(file)), store.read(file));
  for (const name of new Set(files.flatMap(({ key }) => key?.name ?? []))) {
    await writeAtomically(join(folder, keyName(name)), await fetchKey(context, name));
  }
  const listing = { manifest: { ...outline, ended: true }, files, ended: true };
  for (const [name, text] of playlistsOf({ ...listing, peakBitsPerSecond: layout.peakBitsPerSecond })) {
    await writeAtomically(join(folder, name), text);
  }
}

async function report(title: Title, onProgress: (summary: Summary) => void): Promise<void> {
  const { signal, settings } = title.context;
  for (; !signal.aborted; await settings.platform.clock.sleep(PROGRESS_SECONDS, signal))
    onProgress(summaryOf(title));
}

/**
 * Receives one title into an HLS folder, as fast as the server allows. If it is stopped or fails, a later call goes
 * on from its buffer. Stalls are those that a player would have had. Of several servers, the first that has the
 * title is used. It does not wait for a server that is away. Throws `InputError`.
 */
export async function saveTitle(url: string | readonly string[], options: SaveOptions): Promise<Summary> {
  const { output, buffer = join(output, '.rondo-buffer'), signal, onProgress } = options;
  const servers = new Servers(url, options, settingsOf(options));
  try {
    const { name, server } = await chooseTitle(servers, options.title);
    const { source, settings } = await connectionTo(server);
    await mkdir(output, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'EEXIST'
        ? new InputError('is not a folder', { file: output })
        : fileError(error, output);
    });
    const environment = { folder: buffer, quota: new Quota(Infinity), source, settings, download: true };
    const title = await Title.open(await source.outline(name, signal), environment);
    const stop = (): void => void title.close();
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    try {
      if (onProgress) report(title, onProgress).catch(title.context.fail);
      await receive(title);
    } catch (error) {
      if (title.fault || !signal?.aborted) throw error;
    } finally {
      signal?.removeEventListener('abort', stop);
      await title.close();
    }
    const summary = summaryOf(title);
    if (summary.complete) await writeOut(title, output);
    if (summary.complete && options.buffer === undefined) await rm(buffer, { recursive: true, force: true });
    return summary;
  } finally {
    servers.close();
  }
}
