import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { systemPlatform } from '../src/index.js';

async function serving(listener: RequestListener): Promise<URL> {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
}

test.each([
  ['the global fetch', (url: URL, init: RequestInit) => fetch(url, init)],
  ["the platform's", systemPlatform.fetch],
])(
  '%s unpacks, follows redirects without leaking the token, and fails on a cut or an abort',
  async (_, get) => {
    const elsewhere = await serving((request, response) =>
      response.end(request.headers.authorization ?? 'no token'),
    );
    const url = await serving((request, response) => {
      const routes: Record<string, () => unknown> = {
        '/packed': () => response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(gzipSync('unpacked')),
        '/echo': () => request.pipe(response.writeHead(201, { 'X-Token': request.headers.authorization })),
        '/moved': () => response.writeHead(307, { Location: '/echo' }).end(),
        '/away': () => response.writeHead(302, { Location: elsewhere.href }).end(),
        '/nothing': () => response.writeHead(204).end(),
        '/cut': () =>
          response.writeHead(200, { 'Content-Length': 9 }).write('half', () => response.destroy()),
        '/stuck': () => response.writeHead(200).write('half'),
      };
      routes[request.url ?? '']();
    });
    const headers = { Authorization: 'Bearer x' };
    const text = async (path: string) => (await get(new URL(path, url), { headers })).text();
    expect(await Promise.all(['packed', 'away', 'nothing'].map(text))).toEqual(['unpacked', 'no token', '']);
    const echo = await get(new URL('moved', url), { method: 'POST', body: 'héllo', headers });
    expect([echo.status, echo.headers.get('x-token'), await echo.text()]).toEqual([201, 'Bearer x', 'héllo']);
    await expect(text('cut')).rejects.toThrow();
    const stop = new AbortController();
    const stuck = (await get(new URL('stuck', url), { signal: stop.signal })).text();
    stop.abort(new Error('enough'));
    await expect(stuck).rejects.toThrow();
    await expect(get(url, { signal: stop.signal })).rejects.toThrow('enough');
  },
);
