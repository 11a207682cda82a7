import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder } from '@rondocast/testing';
import { expect, it } from 'vitest';
import { writeAtomically } from '../src/node/index.js';

it('keeps the old file, and leaves nothing else, when writing fails midway', () =>
  inScratchFolder(async (folder) => {
    const file = join(folder, 'out.json');
    await writeAtomically(file, 'old');
    function* failing() {
      yield 'half';
      throw new Error('midway');
    }
    await expect(writeAtomically(file, failing())).rejects.toThrow('midway');
    expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['out.json'], 'old']);
  }));

it('names the file and the cause', () =>
  inScratchFolder(async (folder) => {
    const file = join(folder, 'absent', 'out.json');
    await expect(writeAtomically(file, '')).rejects.toThrow(`${file}: no such file or folder`);
    await expect(writeAtomically(folder, '')).rejects.toThrow('is a folder');
  }));
