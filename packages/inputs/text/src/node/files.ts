/// <reference types="node" />
import { createReadStream, fstatSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { requireFileSize } from '../bytes.js';
import { decodeText } from '../decode.js';
import { parseJson } from '../json.js';

/** What to call `path` in a message. */
export function displayName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** The bytes at `path`. A file that is past the size limit is refused before any is read. */
export async function* fileBytes(path: string): AsyncGenerator<Uint8Array> {
  const file = displayName(path);
  try {
    const stats = path === '-' ? fstatSync(0) : await stat(path);
    if (stats.isDirectory()) throw new InputError('is a folder, not a file', { file });
    requireFileSize(stats.size, file);
    yield* (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Uint8Array>;
  } catch (error) {
    throw fileError(error, file);
  }
}

/** The text at `path`, gzipped or not, in any usual encoding. */
export function readTextFile(path: string): Promise<string> {
  return decodeText(fileBytes(path), displayName(path));
}

/** The JSON at `path`. Errors name the line. */
export async function readJsonFile(path: string): Promise<unknown> {
  return parseJson(await readTextFile(path), { file: displayName(path) });
}
