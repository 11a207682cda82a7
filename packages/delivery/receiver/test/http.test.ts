import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readRequestLog } from '@rondocast/workload';
import { expect, test } from 'vitest';
import { inScene, type Scene } from './support/scene.js';

const idOf = async (scene: Scene) => (await (await scene.call('titles/film')).json()).id;

test('with a token, only the health route is open', () =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 1);
    await scene.serve('patching', {}, { token: 'secret' });
    expect((await scene.call('health')).status).toBe(200);
    for (const path of ['status', 'metrics', 'titles', 'titles/film', 'bytes/0?ranges=0-1']) {
      expect((await scene.call(path, undefined, { headers: { Authorization: 'Bearer secre' } })).status).toBe(
        401,
      );
    }
    await expect(scene.save()).rejects.toThrow('--token');
    expect((await scene.save({ token: 'secret', path: () => [] })).hashes).toEqual(hashes);
  }));

test('bad requests are refused, and name no file', () =>
  inScene(async (scene) => {
    await scene.film('film', 20);
    await scene.serve('patching');
    const id = await idOf(scene);
    const many = Array.from({ length: 257 }, () => '0-1').join();
    const cases: [number, string, unknown?][] = [
      [404, 'titles/..%2F..%2Fetc%2Fpasswd'],
      [404, 'titles/film/0.ts'],
      [404, 'bytes/..%2Ffilm%2F0.ts?ranges=0-1'],
      ...['', '5-5', '9-3', '-1-4', '0-99999999', '0-1100000', many].map((r): [number, string] => [
        416,
        `bytes/${id}?ranges=${r}`,
      ]),
      [400, 'titles/film/viewers', '{'],
      [400, 'titles/film/viewers', { id, parts: -1 }],
      [409, 'titles/film/viewers', { id: '0'.repeat(64), parts: 0 }],
      [413, 'titles/film/viewers', { id, parts: 0, padding: 'x'.repeat(5000) }],
    ];
    for (const [status, path, body] of cases) {
      const response = await scene.call(path, body);
      expect([path, response.status]).toEqual([path, status]);
      expect((await response.json()).error).not.toContain(scene.folder);
    }
    const headers = { 'Content-Length': '5000' };
    expect((await scene.call('titles/film/viewers', ' '.repeat(5000), { headers })).status).toBe(413);
  }));

test('repair gives the ranges end to end, in the order asked', () =>
  inScene(async (scene) => {
    await scene.film();
    await scene.serve('patching');
    const files = await Promise.all(
      [0, 1, 2, 3, 4, 5].map((n) => readFile(join(scene.folder, `film/${n}.ts`))),
    );
    const whole = Buffer.concat(files);
    const ranges = [
      [5, 9],
      [59_990, 200_000],
      [7, 8],
      [10, 20],
      [300_000, 300_001],
    ];
    const response = await scene.call(
      `bytes/${await idOf(scene)}?ranges=${ranges.map((range) => range.join('-'))}`,
    );
    const expected = Buffer.concat(ranges.map((range) => whole.subarray(...range)));
    expect(expected.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
  }));

test('one address cannot use up the requests or the viewers of the rest', () =>
  inScene(async (scene) => {
    await scene.film('film', 1);
    const server = await scene.serve('patching', {}, { clientRequestRate: 2, clientViewers: 3 });
    const body = { id: await idOf(scene), parts: 1 };
    const statuses = async (count: number, ...call: Parameters<Scene['call']>) =>
      (await Promise.all(Array.from({ length: count }, () => scene.call(...call)))).map(
        ({ status }) => status,
      );
    expect((await statuses(30, 'titles', undefined, { address: 'a' })).filter((s) => s === 200)).toHaveLength(
      10,
    );
    expect(await statuses(4, 'titles/film/viewers', body, { address: 'b' })).toEqual([201, 201, 201, 429]);
    expect(await statuses(1, 'titles/film/viewers', body, { address: 'c' })).toEqual([201]);
    await scene.link.sleep(50);
    expect(server.status().total.viewers).toBe(0);
    expect(await statuses(1, 'titles/film/viewers', body, { address: 'b' })).toEqual([201]);
  }));

test('repair is capped, and shared equally however many requests a client opens', () =>
  inScene(async (scene) => {
    await scene.film();
    await scene.serve('patching', {}, { repairRate: 800_000 });
    const path = `bytes/${await idOf(scene)}?ranges=0-100000`;
    const finish = async (address: string) => {
      await (await scene.call(path, undefined, { address })).arrayBuffer();
      return scene.link.time;
    };
    const [modest, ...greedy] = await Promise.all(['modest', ...Array(9).fill('greedy')].map(finish));
    expect(modest).toBeLessThan(2.3);
    expect(Math.max(...greedy)).toBeGreaterThan(10);
  }));

test('status, metrics and the request log tell of a viewer', () =>
  inScene(async (scene) => {
    await scene.film('film', 4);
    const requestLog = join(scene.folder, 'requests.jsonl');
    const server = await scene.serve('patching', {}, { requestLog });
    const saving = Promise.all([scene.save(), scene.save({ after: 2 })]);
    await scene.link.sleep(4.2);
    const response = await scene.call('status', undefined, { headers: { Origin: 'http://localhost:5173' } });
    expect(response.headers.get('Access-Control-Allow-Origin')).toBe('http://localhost:5173');
    expect(await response.json()).toMatchObject({
      format: 'rondo.status/1',
      total: { viewers: 2, channelsInUse: 2 },
      titles: [{ name: 'film', protocol: 'patching', length: 8, viewers: 2 }],
    });
    const foreign = await scene.call('status', undefined, { headers: { Origin: 'http://example.com' } });
    expect(foreign.headers.has('Access-Control-Allow-Origin')).toBe(false);
    const [{ bytes }] = await saving;
    const metrics = await (await scene.call('metrics')).text();
    expect(metrics).toContain('# TYPE rondo_requests_total counter\nrondo_requests_total{title="film"} 2\n');
    expect(metrics).toContain(`rondo_unicast_bytes_total{title="film"} ${2 * bytes}\n`);
    await server.close();
    const log = await readRequestLog(await readFile(requestLog));
    expect(log).toMatchObject({ times: { length: 4 }, titles: [{ name: 'film' }] });
  }));
