// Scripted players, with default flags at both ends, judged by what they see and by what the kernel carries.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { writeFilm } from '../../../../packages/delivery/receiver/test/support/film.js';
import type { Seen } from '../../../../packages/delivery/receiver/test/support/player.js';
import { capture } from './support/capture.js';
import { featureFilm } from './support/media.js';
import { inNamespace, type Namespace } from './support/namespace.js';

const GATEWAY = 'http://127.0.0.1:4751';
const url = `${GATEWAY}/film/index.m3u8`;

const summariesOf = async (namespace: Namespace) =>
  JSON.parse(await namespace.get(`${GATEWAY}/status`)).titles;

test.concurrent(
  'a lone viewer starts and jumps as by plain HTTP, costs what it fetches, and leaves silence',
  () =>
    inNamespace(async (namespace) => {
      await featureFilm(namespace, 'film');
      await namespace.script('plain-http.ts', namespace.folder).printed(/Listening/);
      await namespace.serve('film');
      await namespace.prepared(['film']);
      await namespace.watch();
      const stop = await capture(namespace);
      const stretches = [
        [0, 12],
        [1500, 3],
        [700, 16],
        [2000, 1],
        [1000, 8],
      ].map(([from, seconds]) => ({ from, seconds }));
      const [seen, plain]: Seen[] = await namespace
        .cast([
          { url, stretches },
          { url: 'http://127.0.0.1:8080/film/index.m3u8', stretches, buffer: 30 },
        ])
        .json();
      await sleep(1000 * (seen.lastRequestAt + 27) - Date.now());
      const traffic = await stop();
      const [{ bytes, stalls }] = await summariesOf(namespace);
      const lastAt = traffic.packets.findLast(({ bytes }) => bytes > 60)?.time ?? NaN;
      const figures = { cost: traffic.bytes() / seen.fetchedBytes, silentAfter: lastAt - seen.lastRequestAt };
      console.log('lone viewer', { waits: seen.waits, plain: plain.waits, ...figures });
      expect(plain.hashes[0]).toMatchObject(seen.hashes[0]);
      expect([seen.freezes, stalls]).toEqual([0, 0]);
      for (const [index, wait] of seen.waits.entries()) expect(wait).toBeLessThan(plain.waits[index] + 1);
      expect(traffic.bytes()).toBeLessThan(1.1 * seen.fetchedBytes + (10 * stretches.length * bytes) / 2400);
      expect(figures.silentAfter).toBeLessThan(20);
    }),
);

test.concurrent(
  'a lead rides out an outage of 12 s, and a player without one freezes as the gateway says',
  () =>
    inNamespace(async (namespace) => {
      const film = await writeFilm(join(namespace.folder, 'film'));
      await namespace.serve('film');
      await namespace.prepared(['film']);
      await namespace.watch();
      const players = namespace.cast([
        { url, stretches: [{ from: 0, seconds: 66 }] },
        { url, stretches: [{ from: 1200, seconds: 56 }], buffer: 2 },
      ]);
      await players.printed(/Playing/);
      await sleep(45_000);
      await namespace.filter('tcp dport 4750 drop', 'tcp sport 4750 drop', 'udp dport 4750 drop');
      await sleep(12_000);
      await namespace.sh('nft flush ruleset');
      const [ahead, bare]: Seen[] = await players.json();
      const [{ stalls, stallSeconds }] = await summariesOf(namespace);
      console.log('outage', { lead: ahead.lead, frozenSeconds: bare.frozenSeconds, stallSeconds });
      expect([film.matches(ahead), film.matches(bare), ahead.freezes, bare.freezes, stalls]).toEqual([
        true,
        true,
        0,
        1,
        1,
      ]);
      expect(Math.abs(stallSeconds - bare.frozenSeconds)).toBeLessThan(0.5);
    }),
);

test.concurrent('gateways that resume near each other share a thin link, and again after a restart', () =>
  inNamespace(async (namespace) => {
    const film = await writeFilm(join(namespace.folder, 'film'), { bytesPerSecond: 50_000 });
    const link = 4 * 8 * film.bytesPerSecond;
    const server = await namespace.serve('film', '--link', `${link}b/s`);
    await namespace.prepared(['film']);
    const stop = await capture(namespace);
    const players = namespace.cast(
      [0, 1, 2, 3, 4, 5].map((index) => ({
        after: 2 * index,
        stretches: [{ from: 1200 + 2 * (index % 3), seconds: 62 - 2 * index }],
      })),
    );
    await players.printed(/Playing/);
    await sleep(38_000);
    await server.stop('SIGKILL');
    await namespace.serve('film', '--link', `${link}b/s`);
    const restartedAt = Date.now() / 1000;
    const all: Seen[] = await players.json();
    const traffic = await stop();
    const sharedAt =
      traffic.packets.find(({ time, multicast }) => multicast && time > restartedAt)?.time ?? NaN;
    const fetched = all.reduce((sum, seen) => sum + seen.fetchedBytes, 0);
    const figures = {
      sharedAfter: sharedAt - restartedAt,
      cost: traffic.bytes() / fetched,
      peak: traffic.busiestSecond / link,
    };
    console.log('thin link', {
      waits: all.map(({ waits, frozenSeconds }) => `${waits[0].toFixed(1)}/${frozenSeconds}`).join(' '),
      ...figures,
    });
    for (const seen of all) expect([film.matches(seen), seen.freezes]).toEqual([true, 0]);
    expect(figures.sharedAfter).toBeLessThan(10);
    expect(traffic.bytes(restartedAt + 10, restartedAt + 20)).toBeLessThan(2 * 10 * film.bytesPerSecond);
    expect(figures.peak).toBeLessThanOrEqual(1);
  }),
);

test.concurrent(
  'a link of 20 streams is 90% full before anyone is refused, and a viewer who jumps harms nobody',
  () =>
    inNamespace(async (namespace) => {
      const names = Array.from({ length: 21 }, (_, index) => `film-${index}`);
      const films = [];
      for (const name of names)
        films.push(
          await writeFilm(join(namespace.folder, 'titles', name), { seconds: 400, bytesPerSecond: 25_000 }),
        );
      const link = 20 * 8 * 25_000;
      await namespace.serve('titles', '--link', `${link}b/s`);
      await namespace.prepared(names);
      await namespace.watch();
      const stop = await capture(namespace);
      const jumps = [{ from: 0, seconds: 36 }, ...[300, 100, 200].map((from) => ({ from, seconds: 3 }))];
      const all: Seen[] = await namespace
        .cast(
          names.map((name, index) => ({
            url: `${GATEWAY}/${name}/index.m3u8`,
            after: 1.5 * index,
            stretches: index ? [{ from: 0, seconds: 55 - 1.5 * index }] : jumps,
          })),
        )
        .json();
      const traffic = await stop();
      const admitted = all.findIndex(({ failure }) => failure);
      const waits = all.flatMap((seen) => seen.waits.map((wait) => wait.toFixed(1))).join(' ');
      console.log('full link', { admitted, waits, peak: traffic.busiestSecond / link });
      expect(admitted).toBeGreaterThanOrEqual(18);
      expect(all[admitted].failure).toEqual({ status: 503, retryAfter: expect.stringMatching(/^[1-9]\d*$/) });
      for (const [index, seen] of all.entries()) {
        if (!seen.failure)
          expect([index, films[index].matches(seen), seen.freezes]).toEqual([index, true, 0]);
      }
      expect(traffic.busiestSecond).toBeLessThanOrEqual(link);
    }),
);
