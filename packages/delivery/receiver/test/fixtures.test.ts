import { createHash } from 'node:crypto';
import { cpSync } from 'node:fs';
import { inScratchFolder } from '@rondocast/testing';
import { Layout } from '@rondocast/wire';
import { expect, it } from 'vitest';
import { TitleBuffer } from '../src/buffer.js';

// Gateways have folders like this one. Never edit it: add another for a new version.
it('resumes from a saved buffer in the first format', () =>
  inScratchFolder(async (folder) => {
    cpSync(new URL('fixtures/buffer-1', import.meta.url), folder, { recursive: true });
    const sha256 = createHash('sha256').update('synthetic segment').digest('hex');
    const files = [{ track: 0, container: 'ts', duration: 2, bytes: 17, sha256 }];
    const layout = new Layout([0, 2].map((start) => ({ start, end: start + 2, files })));
    const buffer = await TitleBuffer.open(folder, layout);
    expect([await buffer.verify(), buffer.held.ranges]).toEqual([[], [[0, 22]]]);
    expect(layout.files.map((file) => buffer.isVerified(file))).toEqual([true, false]);
    await buffer.close();
  }));
