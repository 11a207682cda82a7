import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError } from '@rondocast/model';
import { writeAtomically } from '@rondocast/model/node';
import { cacheFolder } from './cache.js';
import { explainWait, type Opening, warn } from './opening.js';
import { initSource, Interleaver, mediaSource, partAt, type Run, type Source } from './parts.js';
import { type Presentation, readPlaylist, readPresentation } from './presentation.js';
import { chunkBuffer, digestOf, hashSlice, locate, type Slice } from './slices.js';
import { Title } from './title.js';

const HASHES_FORMAT = 'rondo.hashes/1';

async function groupsOf({ root, playlists }: Presentation, opening: Opening): Promise<Run<Source>[]> {
  const interleaver = new Interleaver<Source>(playlists.length);
  for (const [track, file] of playlists.entries()) {
    if (file === undefined) continue;
    const { segments, variants, ended } = await readPlaylist(file);
    if (variants.length > 0) throw new InputError('playlists are nested past the limit of 2', { file });
    if (!segments.some(({ duration }) => duration > 0)) throw new InputError('has no segments', { file });
    if (!ended) warn(opening, `${file} has no EXT-X-ENDLIST. If it is still growing, serve it with --live.`);
    for (const [index, segment] of segments.entries()) {
      const { init, duration } = segment;
      const files = [mediaSource(track, segment, await locate(root, file, segment))];
      if (init && init !== segments[index - 1]?.init)
        files.unshift(initSource(track, await locate(root, file, init)));
      interleaver.push(track, { duration, files });
    }
  }
  const groups: Run<Source>[] = [];
  for (let group; (group = interleaver.take([], true));) groups.push(group);
  return groups;
}

/** Hashing a library takes long, so the hashes are kept until a file changes. */
async function hashesOf(slices: readonly Slice[], playlist: string, opening: Opening): Promise<string[]> {
  const store = join(await cacheFolder(opening.cache, 'hashes'), `${digestOf(resolve(playlist))}.json`);
  const version = digestOf([HASHES_FORMAT, slices]);
  const stored = await readFile(store, 'utf8')
    .then((text) => JSON.parse(text) as { version: string; hashes: string[] })
    .catch(() => undefined);
  if (stored?.version === version) return stored.hashes;
  const hashes: string[] = [];
  const buffer = chunkBuffer();
  explainWait(
    opening,
    'Hashing',
    slices.reduce((sum, { length }) => sum + length, 0),
  );
  for (const slice of slices) {
    opening.signal?.throwIfAborted();
    hashes.push(await hashSlice(slice, buffer));
  }
  await writeAtomically(store, JSON.stringify({ format: HASHES_FORMAT, version, hashes }));
  return hashes;
}

export async function openHls(playlist: string, opening: Opening): Promise<Title> {
  const { name } = opening;
  const presentation = await readPresentation(playlist);
  const { heading, variantCount } = presentation;
  if (variantCount > 1)
    warn(opening, `${name} has ${variantCount} variants. The one of highest bandwidth is served.`);
  const groups = await groupsOf(presentation, opening);
  const slices = groups.map(({ files }) => files.map(({ slice }) => slice));
  const hashes = await hashesOf(slices.flat(), playlist, opening);
  let hashed = 0;
  const runs = groups.map(({ duration, files }) => ({
    duration,
    files: files.map(({ file }) => ({ ...file, sha256: hashes[hashed++] })),
  }));
  const title = new Title({ name, id: digestOf([heading, runs]), live: false, ...heading });
  runs.forEach((run, index) => {
    const peak = index > 0 && index === runs.length - 1 ? title.layout.peakBitsPerSecond : undefined;
    title.append(partAt(title.layout.length, run, peak), slices[index]);
  });
  title.ended = true;
  return title;
}
