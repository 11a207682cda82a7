// A film's index in the cache: its recipes, then the title as JSON, then a summary as JSON, then the summary's length.
import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { threadId } from 'node:worker_threads';
import { deflateSync, inflateSync } from 'node:zlib';
import { fileError } from '@rondocast/model/node';
import { u32 } from '../codecs/boxes.js';
import { FilmFile } from '../films/film-file.js';
import { digestOf } from '../fingerprints.js';
import type { Packaged, Extent } from '../packaging/package-film.js';

/** Raise it whenever a film would be packaged into other bytes. An index of another version is made again. */
const FORMAT = 'rondo.film/1';
export const FILMS = 'films';

export interface Summary {
  /** The film's path. */
  readonly source: string;
  /** Differs once the film or its subtitles may have changed. */
  readonly stamp: string;
  /** The title's length in seconds. */
  readonly length: number;
  readonly notices: readonly string[];
}

export const indexPath = (cache: string, film: string): string =>
  join(cache, FILMS, `${digestOf(resolve(film)).slice(0, 32)}.index`);

/** Tells this process from others that share the cache, even on other machines. */
const WRITER = `${digestOf(hostname()).slice(0, 8)}-${process.pid}`;

/** Where one thread of this process writes an index until it is whole. */
export const draftPath = (index: string, thread: number): string => `${index}.${WRITER}-${thread}.draft`;

/** Writes an index whole or not at all. `fill` stores each recipe by calling `append`. */
export function writeIndex(
  path: string,
  fill: (append: (bytes: Buffer) => Extent) => [Packaged, Summary],
): void {
  const draft = draftPath(path, threadId);
  const inCache = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw fileError(error, path);
    }
  };
  const descriptor = inCache(() => openSync(draft, 'w'));
  let size = 0;
  const append = (bytes: Buffer): Extent => {
    inCache(() => writeFileSync(descriptor, bytes));
    return [(size += bytes.length) - bytes.length, bytes.length];
  };
  try {
    const [packaged, summary] = fill(append);
    const title = append(deflateSync(JSON.stringify(packaged), { level: 1 }));
    const [, summaryBytes] = append(Buffer.from(JSON.stringify({ format: FORMAT, ...summary, title })));
    append(u32(summaryBytes));
    inCache(() => {
      fsyncSync(descriptor);
      renameSync(draft, path);
    });
  } finally {
    closeSync(descriptor);
    rmSync(draft, { force: true });
  }
}

function reading<Result>(
  path: string,
  use: (file: FilmFile, summary: Summary & { title: Extent }) => Result,
): Result | undefined {
  let file: FilmFile | undefined;
  try {
    file = new FilmFile(path);
    const length = file.read(file.size - 4, 4).readUInt32BE();
    if (length > file.size - 4) return undefined;
    const stored = JSON.parse(file.read(file.size - 4 - length, length).toString()) as Parameters<
      typeof use
    >[1] & { format: string };
    return stored.format === FORMAT ? use(file, stored) : undefined;
  } catch {
    return undefined;
  } finally {
    file?.close();
  }
}

/** Returns `undefined` if the index is missing, damaged or of another version. */
export const readSummary = (path: string): Summary | undefined => reading(path, (_, summary) => summary);

/** Returns `undefined` if the index is missing, damaged or of another version. */
export const readPackaged = (path: string): Packaged | undefined =>
  reading(path, (file, { title }) => JSON.parse(inflateSync(file.read(...title)).toString()) as Packaged);
