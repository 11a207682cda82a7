import { truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { inScratchFolder } from '@rondocast/testing';
import { expect, it } from 'vitest';
import { readJsonFile, readTextFile } from '../../src/node/index.js';

it('reads gzipped JSON in UTF-16', () =>
  inScratchFolder(async (folder) => {
    await writeFile(join(folder, 'a'), gzipSync(Buffer.from('\ufeff{"a": "é"}', 'utf16le')));
    expect(await readJsonFile(join(folder, 'a'))).toEqual({ a: 'é' });
  }));

it('names a file that is missing, a folder or too large', () =>
  inScratchFolder(async (folder) => {
    const file = join(folder, 'a');
    await expect(readTextFile(file)).rejects.toThrow(`${file}: no such file`);
    await expect(readTextFile(folder)).rejects.toThrow(`${folder}: is a folder`);
    await writeFile(file, '');
    await truncate(file, 512_000_001);
    await expect(readTextFile(file)).rejects.toThrow(`${file}: the content is past the limit of 512 MB`);
  }));
