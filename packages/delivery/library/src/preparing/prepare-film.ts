import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { messageOf } from '@rondocast/wire';
import { FILMS, indexPath, readPackaged, readSummary, writeIndex } from '../cache/film-index.js';
import { cacheFolder } from '../cache/folder.js';
import { cacheBytes, markUsed, trimCache } from '../cache/upkeep.js';
import { FilmFile } from '../films/film-file.js';
import { readFilm } from '../films/read-film.js';
import { digestOf, versionOf } from '../fingerprints.js';
import { chooseTracks } from '../packaging/choose.js';
import { packageFilm } from '../packaging/package-film.js';
import { onDisk, readable } from '../paths.js';
import { readSidecar } from '../subtitles/sidecar.js';
import { conversion, UnservableError } from '../unservable.js';
import type { Outcome, TitleJob } from './jobs.js';

/** An index is seldom larger than this share of its film. */
const INDEX_SHARE = 0.02;

async function indexFilm(job: TitleJob, stamp: string): Promise<Outcome> {
  const { path, sidecars, cache, depth } = job;
  const notices = new Set<string>();
  const notify = (notice: string): void => void notices.add(notice);
  const file = new FilmFile(path);
  try {
    const film = readFilm(file, notify);
    const beside = sidecars.flatMap((sidecar) => readSidecar(sidecar, path, notify));
    const choice = chooseTracks(path, [...film.tracks, ...beside], notify);
    const copy = job.keepCopies && file.size <= job.cacheBytes;
    if (job.keepCopies && !copy) notify('It is larger than the cache, so no copy of it is kept.');
    // A film that nobody has asked for yet must not push those that are in use out of the cache.
    const isFull = (): boolean => cacheBytes(cache) + file.size * (copy ? 1 : INDEX_SHARE) > job.cacheBytes;
    if (depth === 'check' || (depth === 'prepare' && isFull())) {
      return { length: film.length, notices: [...notices], prepared: false };
    }
    await cacheFolder(cache, FILMS);
    let length = 0;
    writeIndex(indexPath(cache, path), (append) => {
      const packaged = packageFilm({ file, film, choice, copy, append, notify });
      length = packaged.parts.at(-1)?.end ?? 0;
      return [packaged, { source: resolve(path), stamp, length, notices: [...notices] }];
    });
    trimCache(cache, job.cacheBytes, indexPath(cache, path));
    return { length, notices: [...notices], prepared: true };
  } finally {
    file.close();
  }
}

async function prepare(job: TitleJob): Promise<Outcome> {
  const { path, sidecars, cache, depth, keepCopies } = job;
  const version = versionOf(statSync(onDisk(path)));
  const beside = sidecars.map((sidecar) => [
    resolve(sidecar),
    versionOf(statSync(onDisk(sidecar), { throwIfNoEntry: false })),
  ]);
  const [stamp, index] = [digestOf([version, beside, keepCopies]), indexPath(cache, path)];
  const summary = readSummary(index);
  let packaged = depth === 'open' && summary?.stamp === stamp ? readPackaged(index) : undefined;
  const isCached = summary?.stamp === stamp && (depth !== 'open' || packaged !== undefined);
  const outcome = isCached
    ? { length: summary.length, notices: summary.notices, prepared: true }
    : await indexFilm(job, stamp);
  if (depth !== 'open') return outcome;
  markUsed(index);
  packaged ??= readPackaged(index);
  if (!packaged) throw new InputError('was removed as soon as it was written', { file: index });
  const { description, parts, recipes } = packaged;
  const storage = { index, recipes, stamp, version };
  return { ...outcome, title: { id: digestOf([description, parts]), description, parts, storage } };
}

/** Throws `InputError`, however the film is damaged. */
export async function prepareFilm(job: TitleJob): Promise<Outcome> {
  try {
    return await prepare(job);
  } catch (error) {
    const known = fileError(error, readable(job.path));
    if (known instanceof InputError) throw known;
    // A failed read may succeed later. So it is not an `UnservableError`, which a library never tries again.
    if ('syscall' in Object(error)) throw new InputError(messageOf(error), { file: readable(job.path) });
    // Node's own messages about a buffer would mean nothing to the reader.
    const isInternal = !(error instanceof RangeError) || 'code' in error;
    const detail = isInternal ? 'it is damaged' : messageOf(error);
    throw new UnservableError(
      job.path,
      `cannot be read as a video: ${detail}`,
      conversion(job.path, 'container'),
    );
  }
}
