/// <reference types="node" />
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { readVideoFile } from '@rondocast/media/node';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import type { TraceOptions } from '@rondocast/trace';
import type { Title } from '../thesis/hot-set.js';

/** What `readTraceFolder` found. */
export interface TraceFolder {
  /** Named after their files, in the order of those names. */
  readonly traces: readonly Title[];
  /** What was assumed about each file, and why any was left out. */
  readonly notices: readonly string[];
}

/** Reads every trace or video in `folder`. Hidden files are passed over, and unreadable ones with a notice. */
export async function readTraceFolder(folder: string, options: TraceOptions = {}): Promise<TraceFolder> {
  const traces: Title[] = [];
  const notices: string[] = [];
  const failures: string[] = [];
  for (const name of await namesIn(folder)) {
    try {
      const read = await readVideoFile(await notSpecial(join(folder, name)), options);
      traces.push({ name, video: read.video });
      notices.push(...read.notices.map((notice) => `${name}: ${notice}`));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push(error.message);
    }
  }
  if (traces.length > 0)
    return { traces, notices: [...notices, ...failures.map((why) => `Left out ${why}`)] };
  const cause = failures.length > 0 ? `holds no trace that can be read (${failures[0]})` : 'holds no traces';
  throw new InputError(cause, { file: folder });
}

async function namesIn(folder: string): Promise<string[]> {
  try {
    if (!(await stat(folder)).isDirectory()) throw new InputError('is not a folder', { file: folder });
    return (await readdir(folder)).filter((name) => !name.startsWith('.')).sort();
  } catch (error) {
    throw fileError(error, folder);
  }
}

/** Reading a pipe that happens to lie in the folder would wait for ever. */
async function notSpecial(file: string): Promise<string> {
  const stats = await stat(file).catch((error: unknown) => {
    throw fileError(error, file);
  });
  if (stats.isFile() || stats.isDirectory()) return file;
  throw new InputError('is not a plain file', { file });
}
