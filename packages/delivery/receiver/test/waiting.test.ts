import { expect, test } from 'vitest';
import { front, serveAt, urlAt } from './support/front.js';
import { inScene, type Scene, SERVER } from './support/scene.js';

const count = (events: string[], event: string) => events.filter((one) => one === event).length;

/** The first server to start loads modules, and virtual time would race ahead meanwhile if a gateway were retrying. */
const rehearse = async (scene: Scene) => (await scene.serveByDeadline()).close();

test('a gateway that starts first says once that it waits, and serves when the server comes', () =>
  inScene(async (scene) => {
    const film = await scene.film('film', 3);
    await rehearse(scene);
    const { gateway, get, answer, hashes } = await front(scene, SERVER);
    const ready = gateway.ready();
    // Longer than a title waits for a server that it has lost.
    await scene.link.sleep(900);
    expect((await get('/')).status).toBe(200);
    for (const path of ['titles', 'playlist.m3u', 'film/index.m3u8']) {
      const response = await get(path);
      expect([response.status, response.headers.get('Retry-After')]).toEqual([503, '2']);
      expect(await response.text()).toBe(`Waiting for the server at ${SERVER} (connection refused).`);
    }
    expect(await answer('health')).toEqual([
      503,
      { status: 'failing', problems: [expect.stringMatching(/4750.*connection refused/)] },
    ]);
    await scene.serveByDeadline();
    const servedAt = scene.link.time;
    expect(await ready).toEqual(['film']);
    expect(scene.link.time - servedAt).toBeLessThan(4.5);
    expect(await hashes('film/index.m3u8')).toEqual(film);
    expect(await answer('health')).toEqual([200, { status: 'ok' }]);
    expect([count(scene.events, 'server-awaited'), count(scene.events, 'server-found')]).toEqual([1, 1]);
  }));

test('it waits through the errors of a proxy', () =>
  inScene(async (scene) => {
    await scene.film('film', 1);
    const statuses = [502, 503, 504];
    const proxy = scene.link.host();
    await proxy.listen({ host: '', port: 8080 }, ({ url }) => {
      const status = statuses.shift();
      return status ? new Response('<h1>Sorry</h1>', { status }) : scene.call(new URL(url).pathname);
    });
    await scene.serveByDeadline();
    const { gateway } = await front(scene, urlAt(8080));
    expect([await gateway.ready(), statuses]).toEqual([['film'], []]);
    expect(count(scene.events, 'server-awaited')).toBe(1);
  }));

test('a server whose machine is off is reported before its request times out', () =>
  inScene(async (scene) => {
    await scene.film('film', 1);
    await scene.serveByDeadline();
    const { gateway, get } = await front(scene, SERVER, { outage: [0, 100] });
    expect((await get('titles')).status).toBe(503);
    await scene.link.sleep(4);
    expect(scene.logs.at(-1)?.message).toMatch(/^Waiting for .*it does not answer/);
    expect(await gateway.ready()).toEqual(['film']);
  }));

test.each([
  ['ftp://127.0.0.1', {}, 'must be an http'],
  ['rondo://127.0.0.1:1/x', {}, 'as the server printed it'],
  [SERVER, { token: 'wrong' }, 'needs its token'],
  [urlAt(8080), {}, 'is not a Rondocast server'],
  [SERVER, { token: 'secret', interface: 'nope0' }, '"nope0"'],
])('%s with %j is not waited for', (url, options, message) =>
  inScene(async (scene) => {
    await scene.server({ token: 'secret' });
    await scene.link.host().listen({ host: '', port: 8080 }, () => new Response('<h1>Hello</h1>'));
    const { gateway } = await front(scene, url, options);
    await expect(gateway.ready()).rejects.toThrow(message);
    await expect(gateway.running).rejects.toThrow(message);
    expect(scene.events).not.toContain('server-awaited');
  }),
);

test('a wrong token ends the wait when the server comes', () =>
  inScene(async (scene) => {
    await scene.film('film', 1);
    await rehearse(scene);
    const { gateway } = await front(scene, SERVER, { token: 'wrong' });
    await scene.link.sleep(10);
    await scene.server({ token: 'secret' });
    await expect(gateway.running).rejects.toThrow('needs its token');
  }));

test('a stop ends the wait, and a program that did not ask to wait gets an error', () =>
  inScene(async (scene) => {
    await expect(scene.gateway()).rejects.toThrow('cannot reach http://127.0.0.1:4750');
    const stop = new AbortController();
    const { gateway } = await front(scene, SERVER, { signal: stop.signal });
    void scene.link.sleep(10).then(() => stop.abort());
    await expect(gateway.ready()).rejects.toMatchObject({ name: 'AbortError' });
    await expect(gateway.running).resolves.toBeUndefined();
  }));

test('health follows a server that stops, falls silent and returns, and cannot be used to flood it', () =>
  inScene(async (scene) => {
    await scene.film('film', 1);
    const server = await serveAt(scene, 4750, ['film']);
    const { gateway, answer, delays } = await front(scene, SERVER);
    await gateway.ready();
    const health = async () => {
      await scene.link.sleep(3);
      return (await answer('health'))[1];
    };
    await scene.link.sleep(60);
    const requests = () =>
      scene.link.carried.filter(({ url, isRequest }) => isRequest && url.port === '4750');
    expect(requests().filter(({ time }) => time > 1)).toEqual([]);
    for (let turn = 0; turn < 20; turn++) await answer('health');
    expect(requests().filter(({ time }) => time > 1)).toHaveLength(1);
    await server.close();
    expect((await health()).problems).toEqual([expect.stringContaining('connection refused')]);
    await serveAt(scene, 4750, ['film']);
    expect(await health()).toEqual({ status: 'ok' });
    delays.set(4750, 1000);
    expect((await health()).problems).toEqual([expect.stringContaining('it does not answer')]);
    delays.clear();
    expect(await health()).toEqual({ status: 'ok' });
  }));

test('health fails while multicast is blocked, and names the title only to a player with the token', () =>
  inScene(async (scene) => {
    await scene.film('film', 40, 20_000);
    await scene.serve('patching');
    let isBlocked = true;
    const path = () => (isBlocked ? [] : [0]);
    const { answer, hashes } = await front(scene, SERVER, { path, playerToken: 'pass' });
    const watching = hashes('token/pass/film/index.m3u8');
    await scene.link.sleep(20);
    const failing = (problem: string) => [503, { status: 'failing', problems: [problem] }];
    expect(await answer('health')).toEqual(failing('No multicast arrives for one title.'));
    expect(await answer('token/pass/health')).toEqual(failing('No multicast arrives for "film".'));
    isBlocked = false;
    await scene.link.sleep(30);
    expect(await answer('health')).toEqual([200, { status: 'ok' }]);
    await watching;
  }));
