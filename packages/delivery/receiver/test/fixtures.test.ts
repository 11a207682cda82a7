import { createHash } from 'node:crypto';
import { cpSync, rmSync } from 'node:fs';
import { inScratchFolder } from '@rondocast/testing';
import { Layout } from '@rondocast/wire';
import { expect, it } from 'vitest';
import { Quota } from '../src/store/quota.js';
import { Store } from '../src/store/store.js';

// Gateways have folders like these. Never edit one: add another for a new version.
it.each(['buffer-1', 'buffer-2'])('resumes from the saved %s', (name) =>
  inScratchFolder(async (folder) => {
    cpSync(new URL(`fixtures/${name}`, import.meta.url), folder, { recursive: true });
    const sha256 = createHash('sha256').update('synthetic segment').digest('hex');
    const files = [{ track: 0, container: 'ts', duration: 2, bytes: 17 }];
    const layout = new Layout([0, 2].map((start) => ({ start, end: start + 2, files })));
    const [first, second] = layout.files;
    await (await Store.open(folder, layout, new Quota(Infinity))).close();
    const store = await Store.open(folder, layout, new Quota(Infinity));
    expect(store.held.ranges).toEqual([[0, 22]]);
    expect(store.write(second, 17, Buffer.from('synthetic segment'))).toBe(12);
    expect([await store.verify(first, sha256), await store.verify(second, sha256)]).toEqual([
      'right',
      'right',
    ]);
    rmSync(`${folder}/0`);
    expect([await store.verify(first, sha256), store.isWhole(first)]).toEqual(['deleted', false]);
    await store.close();
  }),
);
