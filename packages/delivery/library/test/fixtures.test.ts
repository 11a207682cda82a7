import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { Journal } from '../src/live/journal.js';

// Servers have folders like this one. Never edit it: add another for a new version.
it('opens the saved copy of a live event in the first format', async () => {
  const folder = fileURLToPath(new URL('fixtures/event-1', import.meta.url));
  const { entries } = await new Journal(folder).read();
  expect(entries).toMatchObject([
    { part: { start: 0, end: 2, files: [{ bytes: 17 }] }, cursors: [{ sequence: 0 }] },
  ]);
  expect(readFileSync(join(folder, entries[0].copies[0]), 'utf8')).toBe('synthetic segment');
});
