import { readFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@rondocast/model';
import { writeAtomically } from '@rondocast/model/node';
import { cacheFolder } from '../cache/folder.js';
import { HASHES, markUsed, trimCache } from '../cache/upkeep.js';
import type { Outcome, TitleJob } from '../preparing/jobs.js';
import { partsOf, type Run } from '../titles/parts.js';
import { Interleaver } from './interleaver.js';
import { readPlaylist, readPresentation } from './presentation.js';
import { digestOf } from '../fingerprints.js';
import { chunkBuffer, hashSlice, nameOf, type Slice } from './slices.js';
import { initSource, mediaSource, type LocatedFile } from './sources.js';

const HASHES_FORMAT = 'rondo.hashes/1';

/** The files of one media playlist, all of which must be there. */
async function runsOf(root: string, playlist: string, notices: string[]): Promise<Run<LocatedFile>[]> {
  const { segments, variants, ended } = await readPlaylist(playlist);
  if (variants.length > 0)
    throw new InputError('playlists are nested past the limit of 2', { file: playlist });
  if (!segments.some(({ duration }) => duration > 0))
    throw new InputError('has no segments', { file: playlist });
  if (!ended) notices.push(`${playlist} has no EXT-X-ENDLIST. If it is still growing, serve it with --live.`);
  const place = { root, playlist, track: 0 };
  const runs: Run<LocatedFile>[] = [];
  for (const [index, segment] of segments.entries()) {
    const { init, duration, sequence } = segment;
    const files = [await mediaSource(place, segment)];
    if (init && init !== segments[index - 1]?.init) files.unshift(await initSource(place, init, sequence));
    runs.push({ duration, files });
  }
  return runs;
}

/** Hashing a library takes long, so the hashes are kept until a file changes. A check makes no new ones. */
async function hashesOf(
  slices: readonly Slice[],
  { path, cache, cacheBytes, depth }: TitleJob,
): Promise<string[] | undefined> {
  const source = resolve(path);
  const store = join(cache, HASHES, `${digestOf(source)}.json`);
  const version = digestOf([HASHES_FORMAT, slices]);
  const stored = await readFile(store, 'utf8')
    .then((text) => JSON.parse(text) as { version: string; hashes: string[] })
    .catch(() => undefined);
  if (depth === 'open') markUsed(store);
  if (stored?.version === version) return stored.hashes;
  if (depth === 'check') return undefined;
  const hashes: string[] = [];
  const buffer = chunkBuffer();
  for (const slice of slices) hashes.push(await hashSlice(slice, buffer));
  await cacheFolder(cache, HASHES);
  await writeAtomically(store, JSON.stringify({ format: HASHES_FORMAT, source, version, hashes }));
  trimCache(cache, cacheBytes, store);
  return hashes;
}

export async function prepareHls(job: TitleJob): Promise<Outcome> {
  const notices: string[] = [];
  const known = new Map<string, Run<LocatedFile>[]>();
  const validate = async (playlist: string): Promise<Run<LocatedFile>[]> => {
    const runs = known.get(playlist) ?? (await runsOf(dirname(job.path), playlist, notices));
    known.set(playlist, runs);
    return runs;
  };
  const { description, playlists, notices: leftOut } = await readPresentation(job.path, { validate });
  const interleaver = new Interleaver<LocatedFile>(playlists.length);
  for (const [track, playlist] of playlists.entries()) {
    for (const { duration, files } of playlist ? await validate(playlist) : []) {
      interleaver.push(track, {
        duration,
        files: files.map((source) => ({ ...source, file: { ...source.file, track } })),
      });
    }
  }
  const groups: Run<LocatedFile>[] = [];
  for (let group; (group = interleaver.take([], true));) groups.push(group);
  const sources = groups.flatMap(({ files }) => files);
  const slices = sources.map(({ slice }) => slice);
  const hashes = await hashesOf(slices, job);
  const length = groups.reduce((sum, { duration }) => sum + duration, 0);
  const outcome = { length, notices: [...leftOut, ...notices], prepared: hashes !== undefined };
  if (!hashes || job.depth !== 'open') return outcome;
  let hashed = 0;
  const runs = groups.map(({ duration, files }) => ({
    duration,
    files: files.map(({ file }) => ({ ...file, sha256: hashes[hashed++] })),
  }));
  const keys = new Map(
    sources.flatMap(({ keySlice }) => (keySlice ? [[nameOf(keySlice), keySlice] as const] : [])),
  );
  return {
    ...outcome,
    title: {
      id: digestOf([description, runs]),
      description,
      parts: partsOf(runs),
      storage: { slices, keys },
    },
  };
}
