import { appendFile, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileError, writeAtomically } from '@rondocast/model/node';
import type { Part } from '@rondocast/wire';
import { cacheFolder } from '../cache/folder.js';
import { chunksOf, hashSlice, nameOf, type Slice } from '../hls/slices.js';

const FORMAT = 'rondo.event/1';

/** How far one track has been read. */
export interface ReadPosition {
  /** Tells a segment from a later one of the same name. */
  readonly key: string;
  readonly sequence: number;
  /** The hash of the init segment in force. */
  readonly init?: string;
}

export interface JournalEntry {
  readonly part: Part;
  /** The copy of each file, by its name in the journal's folder. */
  readonly copies: readonly string[];
  readonly cursors: readonly (ReadPosition | null)[];
}

/** The server's own copy of a live event. It outlasts the encoder's files, and the server itself. */
export class Journal {
  readonly folder: string;
  readonly #file: string;

  constructor(folder: string) {
    this.folder = folder;
    this.#file = join(folder, 'journal.jsonl');
  }

  /** What an earlier run recorded, up to any line that it did not finish. */
  async read(): Promise<{ id: string; entries: JournalEntry[] } | undefined> {
    try {
      const lines = (await readFile(this.#file, 'utf8')).split('\n').slice(0, -1);
      const { format, id } = JSON.parse(lines[0]) as { format: string; id: string };
      const entries = lines.slice(1).map((line) => JSON.parse(line) as JournalEntry);
      return format === FORMAT ? { id, entries } : undefined;
    } catch {
      return undefined;
    }
  }

  /** Starts the journal again with `entries`. With none, the files of the last event are deleted. */
  async start(id: string, entries: readonly JournalEntry[]): Promise<void> {
    if (entries.length === 0) await rm(this.folder, { recursive: true, force: true });
    await cacheFolder(this.folder);
    const lines = [{ format: FORMAT, id }, ...entries].map((line) => `${JSON.stringify(line)}\n`);
    await writeAtomically(this.#file, lines);
  }

  async append(entry: JournalEntry): Promise<void> {
    try {
      await appendFile(this.#file, `${JSON.stringify(entry)}\n`);
    } catch (error) {
      throw fileError(error, this.#file);
    }
  }

  /** Copies a slice in, and hashes the copy. */
  async keep(slice: Slice): Promise<{ copy: string; sha256: string }> {
    const copy = nameOf(slice);
    const path = join(this.folder, copy);
    await writeAtomically(path, chunksOf(slice));
    return { copy, sha256: await hashSlice({ ...slice, path, offset: 0, padding: undefined }) };
  }
}
