// One gateway and its players, with a server that sends by deadline.
import { createRandom } from '@rondocast/core';
import { expect, test } from 'vitest';
import type { Script } from './support/player.js';
import { inScene } from './support/scene.js';

const JUMPS = [
  { from: 0, seconds: 14 },
  { from: 1500, seconds: 3 },
  { from: 700, seconds: 25 },
  { from: 2000, seconds: 1 },
  { from: 1000, seconds: 12 },
];

test.each<[string, Partial<Script>, object]>([
  ['reads as far as it may', {}, {}],
  ['keeps a short buffer', { buffer: 4 }, {}],
  ['fetches three segments at a time', { parallel: 3 }, {}],
  ['has no token', { bare: true }, {}],
  ['has a sound track', { buffer: 20 }, { sound: true }],
  ['has segments of 10 s', {}, { segment: 10 }],
])(
  'a lone viewer that %s starts and jumps at once, costs what it fetches, and leaves silence',
  (_, habits, options) =>
    inScene(async (scene) => {
      const film = await scene.feature('film', options);
      const server = await scene.serveByDeadline();
      const { watch, gateway } = await scene.gateway({ latency: 0.05 });
      const seen = await watch({ stretches: JUMPS, ...habits });
      await scene.link.sleep(60);
      expect([film.matches(seen), seen.freezes, gateway.summaries()[0].stalls]).toEqual([true, 0, 0]);
      expect(Math.max(...seen.waits)).toBeLessThan(1);
      expect(scene.sentBytes()).toBeLessThan(
        1.1 * seen.fetchedBytes + 10 * JUMPS.length * film.bytesPerSecond,
      );
      expect(scene.sentBytes(seen.lastRequestAt + 20)).toBe(0);
      expect(scene.link.sent).toEqual([]);
      expect(server.status().total).toMatchObject({
        requests: 1,
        viewers: 0,
        unicastBytes: seen.fetchedBytes,
      });
    }),
);

test('the start waits for no long manifest', () =>
  inScene(async (scene) => {
    await scene.feature();
    await scene.serveByDeadline();
    const { watch } = await scene.gateway();
    await watch({ stretches: [{ from: 1200, seconds: 1 }] });
    const requests = scene.link.carried.filter(({ isRequest }) => isRequest).map(({ url }) => url);
    expect(requests.map(({ pathname }) => pathname)).not.toContain('/titles/film');
    expect(
      requests.filter(({ pathname }) => pathname.startsWith('/hashes')).map(({ search }) => search),
    ).toEqual(['?title=film&from=512&to=640']);
  }));

test('a player builds a lead of about 30 s gradually, and rides out an outage of 10 s', () =>
  inScene(async (scene) => {
    const film = await scene.feature();
    await scene.serveByDeadline();
    const { watch, gateway } = await scene.gateway({ outage: [60, 70] });
    const [early, seen] = await Promise.all([
      watch({ stretches: [{ from: 900, seconds: 6 }] }),
      watch({ stretches: [{ from: 0, seconds: 100 }] }),
    ]);
    expect(early.lead).toBeLessThan(13);
    expect(seen.lead).toBeCloseTo(32, 0);
    expect([film.matches(seen), seen.freezes, gateway.summaries()[0].stalls]).toEqual([true, 0, 0]);
    expect(scene.events).toEqual(expect.arrayContaining(['server-lost', 'server-back']));
  }));

test.each([
  ['Mozilla/5.0', 10, 10],
  ['ExoPlayerLib/2.19', 8, 8],
  ['AppleCoreMedia/1.0', 3.5, 3.5],
])('with long segments, %s is never kept in silence until it gives up', (userAgent, headers, silence) =>
  inScene(async (scene) => {
    const film = await scene.feature('film', { segment: 12, bytesPerSecond: 1000 });
    await scene.serveByDeadline();
    const { watch } = await scene.gateway();
    const seen = await watch({ stretches: [{ from: 0, seconds: 120 }], userAgent, parallel: 2 });
    expect([film.matches(seen), seen.freezes]).toEqual([true, 0]);
    expect(seen.longestHold).toBeLessThan(headers);
    expect(seen.longestSilence).toBeLessThan(silence);
  }),
);

test('the stall count agrees with players that do freeze, and a pause is no stall', () =>
  inScene(async (scene) => {
    await scene.feature();
    await scene.serveByDeadline();
    const { watch, gateway } = await scene.gateway({ outage: [14, 42] });
    const all = await Promise.all([
      watch({ stretches: [{ from: 0, seconds: 45 }] }),
      watch({ stretches: [{ from: 500, seconds: 40 }], buffer: 4 }),
      watch({ stretches: [{ from: 900, seconds: 40 }], buffer: 4, bare: true }),
      watch({ stretches: [{ from: 1300, seconds: 20, pauses: [{ after: 8, seconds: 50 }] }], buffer: 4 }),
    ]);
    expect(all.map(({ freezes }) => freezes)).toEqual([1, 1, 1, 0]);
    const [{ stalls, stallSeconds }] = gateway.summaries();
    expect(stalls).toBe(3);
    expect(stallSeconds).toBeCloseTo(
      all.reduce((sum, seen) => sum + seen.frozenSeconds, 0),
      0,
    );
  }));

test('a pause stops the traffic, and the player goes on from where it was', () =>
  inScene(async (scene) => {
    const film = await scene.feature();
    const server = await scene.serveByDeadline();
    const { watch } = await scene.gateway();
    const seen = await watch({
      stretches: [{ from: 0, seconds: 60, pauses: [{ after: 30, seconds: 100 }] }],
      buffer: 12,
    });
    expect([film.matches(seen), seen.freezes, scene.sentBytes(50, 129)]).toEqual([true, 0, 0]);
    expect(server.status().total.requests).toBe(1);
  }));

test('200 players on one gateway, anywhere in 20 titles, never freeze', () =>
  inScene(async (scene) => {
    const names = Array.from({ length: 20 }, (_, index) => `film-${index}`);
    const films = await Promise.all(
      names.map((name) => scene.feature(name, { segment: 6, bytesPerSecond: 200 })),
    );
    await scene.serveByDeadline({}, names);
    const { watch, gateway, get } = await scene.gateway();
    const playlists = await Promise.all(names.map(async (name) => (await get(`${name}/index.m3u8`)).text()));
    const random = createRandom(1);
    const stretch = () => ({ from: random.below(2300), seconds: 6 + random.below(12) });
    const watching = Array.from({ length: 200 }, async (_, index) => {
      const title = index % 20;
      const habits = [{}, { bare: true }, { playlist: playlists[title] }][random.below(3)];
      const stretches = random.below(4) ? [{ ...stretch(), seconds: 20 }] : [stretch(), stretch()];
      const seen = await watch({
        title: names[title],
        after: random.below(5),
        stretches,
        buffer: 8,
        ...habits,
      });
      return [films[title].matches(seen), seen.freezes, Math.max(...seen.waits) < 1];
    });
    expect(await Promise.all(watching)).toEqual(Array(200).fill([true, 0, true]));
    expect(gateway.summaries().map(({ stalls }) => stalls)).toEqual(Array(20).fill(0));
  }));

test('players that share a playlist are told apart, and what one has fetched serves the next', () =>
  inScene(async (scene) => {
    const film = await scene.feature();
    const server = await scene.serveByDeadline();
    const { watch, gateway, get } = await scene.gateway();
    const playlist = await (await get('film/index.m3u8')).text();
    const watching = Promise.all(
      [
        [0, 0],
        [0, 0],
        [0, 7],
        [1000, 3],
      ].map(([from, after]) => watch({ playlist, after, stretches: [{ from, seconds: 30 }] })),
    );
    await scene.link.sleep(20);
    expect([gateway.summaries()[0].players, server.status().total.viewers]).toEqual([4, 4]);
    const all = await watching;
    for (const seen of all) expect([film.matches(seen), seen.freezes]).toEqual([true, 0]);
    expect(scene.sentBytes()).toBeLessThan(0.6 * all.reduce((sum, seen) => sum + seen.fetchedBytes, 0));
  }));

test.each([-1, 0, 1, 2])(
  'a player with no token that starts %d segments from where another is asking never freezes',
  (offset) =>
    inScene(async (scene) => {
      const film = await scene.feature('film', { seconds: 600, segment: 4 });
      await scene.serveByDeadline();
      const { watch } = await scene.gateway();
      const all = await Promise.all([
        watch({ bare: true, stretches: [{ from: 400, seconds: 60 }] }),
        watch({ bare: true, stretches: [{ from: 0, seconds: 60 }] }),
        // By then the second is asking for the segment at 52 s.
        watch({ bare: true, after: 29, stretches: [{ from: 52 + 4 * offset, seconds: 30 }] }),
      ]);
      for (const seen of all)
        expect([film.matches(seen), seen.freezes, seen.waits[0] < 1]).toEqual([true, 0, true]);
    }),
);
