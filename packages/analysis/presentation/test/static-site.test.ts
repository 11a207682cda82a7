import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { inScratchFolder } from '@rondocast/testing';
import { expect, test } from 'vitest';
import { staticSite } from '../src/node/static-site.js';

const answer = await inScratchFolder(async (folder) => {
  await writeFile(join(folder, 'index.html'), '<p>Hello');
  return staticSite(folder);
});
const ask = (path, init = {}) => answer(new Request(`http://127.0.0.1${path}`, init));

test.each([
  ['gzip, br', true],
  ['gzip;q=0.5', true],
  ['gzip;q=0, identity', false],
  ['br, gzip; q=0.000', false],
  ['', false],
])('a client that accepts %j gets gzip: %s', async (encodings, gzipped) => {
  const response = ask('/', { headers: { 'Accept-Encoding': encodings } });
  const body = Buffer.from(await response.arrayBuffer());
  expect(response.headers.get('Content-Encoding')).toBe(gzipped ? 'gzip' : null);
  expect(response.headers.get('Content-Type')).toBe('text/html; charset=utf-8');
  expect(String(gzipped ? gunzipSync(body) : body)).toBe('<p>Hello');
});

test('other paths and other methods are refused', () => {
  expect([ask('/absent.js').status, ask('/', { method: 'POST' }).status]).toEqual([404, 405]);
});
