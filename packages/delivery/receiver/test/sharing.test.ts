// Several gateways and a server that sends by deadline.
import { createRandom } from '@rondocast/core';
import { expect, test } from 'vitest';
import { inScene, type Scene } from './support/scene.js';
import { type HostOptions, lossy } from './support/virtual-link.js';

const gateways = (scene: Scene, count: number, host: (index: number) => HostOptions = () => ({})) =>
  Promise.all(Array.from({ length: count }, (_, index) => scene.gateway(host(index))));

test('gateways that resume near each other share a thin link, and again after a restart', () =>
  inScene(async (scene) => {
    const film = await scene.feature('film', { seconds: 400, bytesPerSecond: 25_000 });
    const link = 4 * 8 * film.bytesPerSecond;
    const first = await scene.serveByDeadline({ link });
    const all = await gateways(scene, 6);
    const watching = all.map(({ watch }, index) =>
      watch({ after: 1.5 * index, stretches: [{ from: 200 + 2 * (index % 3), seconds: 70 }] }),
    );
    await scene.link.sleep(40);
    await first.close();
    await scene.link.sleep(2);
    await scene.serveByDeadline({ link });
    const restartedAt = scene.link.time;
    for (const seen of await Promise.all(watching))
      expect([film.matches(seen), seen.freezes]).toEqual([true, 0]);
    expect(scene.link.sent.find(({ time }) => time > restartedAt)?.time).toBeLessThan(restartedAt + 10);
    expect(scene.sentBytes(restartedAt + 10, restartedAt + 30)).toBeLessThan(2 * 20 * film.bytesPerSecond);
    expect(scene.busiestSecond).toBeLessThanOrEqual(link);
    for (const { gateway } of all) expect(gateway.summaries()).toMatchObject([{ stalls: 0 }]);
  }));

test('a segment that a restart cuts short is multicast again, and not mended for each gateway', () =>
  inScene(async (scene) => {
    const film = await scene.feature('film', { seconds: 100, bytesPerSecond: 50_000 });
    const link = 4 * 8 * film.bytesPerSecond;
    const first = await scene.serveByDeadline({ link });
    const all = await gateways(scene, 4);
    const watching = all.map(({ watch }) => watch({ stretches: [{ from: 20, seconds: 30 }] }));
    await scene.link.sleep(15);
    const until = async (isReached) => {
      while (!isReached()) await scene.link.sleep(0.01);
    };
    await until(() => scene.link.sent.at(-1).time < scene.link.time - 0.2);
    // A segment takes about 80 packets.
    const packets = scene.link.sent.length + 50;
    await until(() => scene.link.sent.length >= packets);
    await first.close();
    await scene.link.sleep(1);
    await scene.serveByDeadline({ link });
    for (const seen of await Promise.all(watching))
      expect([film.matches(seen), seen.freezes]).toEqual([true, 0]);
    expect(all.map(({ gateway }) => gateway.summaries()[0].mendedBytes)).toEqual([0, 0, 0, 0]);
  }));

test('a link of 20 streams is 90% full before anyone is refused, and a viewer who jumps harms nobody', () =>
  inScene(async (scene) => {
    const names = Array.from({ length: 22 }, (_, index) => `film-${index}`);
    const films = await Promise.all(
      names.map((name) => scene.feature(name, { seconds: 200, bytesPerSecond: 25_000 })),
    );
    const link = 20 * 8 * 25_000;
    await scene.serveByDeadline({ link }, names);
    const { watch, gateway } = await scene.gateway();
    const jumps = [{ from: 0, seconds: 26 }, ...[150, 60, 180, 100].map((from) => ({ from, seconds: 3 }))];
    const all = await Promise.all(
      names.map((title, index) =>
        watch({ title, after: index, stretches: index ? [{ from: 0, seconds: 50 - index }] : jumps }),
      ),
    );
    const admitted = all.findIndex(({ failure }) => failure);
    expect(admitted).toBeGreaterThanOrEqual(18);
    expect(all[admitted].failure).toEqual({ status: 503, retryAfter: expect.stringMatching(/^[1-9]\d*$/) });
    for (const [index, seen] of all.entries()) {
      if (!seen.failure) expect([index, films[index].matches(seen), seen.freezes]).toEqual([index, true, 0]);
    }
    expect(all[0].waits).toHaveLength(jumps.length);
    expect(gateway.summaries().filter(({ stalls }) => stalls > 0)).toEqual([]);
    expect(scene.busiestSecond).toBeLessThanOrEqual(link);
    const refused = gateway.summaries().find(({ title }) => title === names[admitted]);
    expect(refused?.heldBytes).toBe(0);
  }));

test('a gateway that multicast does not reach says so, and notices when it comes back', () =>
  inScene(async (scene) => {
    const film = await scene.feature('film', { seconds: 800, bytesPerSecond: 10_000 });
    await scene.serveByDeadline();
    const all = await gateways(scene, 2, (index) => ({
      path: ({ time }) => (index === 0 && time < 30 ? [] : [0]),
    }));
    const watching = Promise.all(all.map(({ watch }) => watch({ stretches: [{ from: 600, seconds: 90 }] })));
    await scene.link.sleep(29);
    const [{ mendedBytes, repairBytes, multicastBytes }] = all[0].gateway.summaries();
    expect([multicastBytes, mendedBytes < repairBytes / 3]).toEqual([0, true]);
    for (const seen of await watching)
      expect([film.matches(seen), seen.freezes, seen.waits[0] < 1]).toEqual([true, 0, true]);
    expect(scene.events.filter((event) => event === 'no-multicast')).toHaveLength(1);
    expect(all[0].gateway.summaries()[0].multicastBytes).toBeGreaterThan(20 * film.bytesPerSecond);
  }));

test.each([1, 2, 3, 4])(
  'random players, loss and restarts leave every byte right and every stall counted (seed %d)',
  (seed) =>
    inScene(async (scene) => {
      const random = createRandom(seed);
      const film = await scene.feature('film', {
        seconds: 300,
        bytesPerSecond: 10_000,
        segment: [2, 4, 6][seed % 3],
        sound: seed % 2 === 0,
      });
      let server = await scene.serveByDeadline();
      const all = await gateways(scene, 4, (index) => ({
        path: lossy([0, 0.05, 0.2, 0.05][index], index === 3 ? 10 : 1, seed),
        latency: index === 1 ? 0.05 : 0,
      }));
      const stretch = () => ({ from: 50 * random.below(4), seconds: 5 + random.below(30) });
      const watching = all.map(({ watch }) => {
        const player = () =>
          watch({
            after: random.below(7),
            stretches: [stretch(), stretch()],
            buffer: [6, 15, Infinity][random.below(3)],
            parallel: 1 + random.below(3),
          });
        return Promise.all([player(), player()]);
      });
      for (const outage of [1, 18]) {
        await scene.link.sleep(8 + random.below(8));
        await server.close();
        await scene.link.sleep(outage);
        server = await scene.serveByDeadline();
      }
      for (const [index, players] of (await Promise.all(watching)).entries()) {
        expect(players.map((seen) => film.matches(seen) && seen.waits.length)).toEqual([2, 2]);
        expect(all[index].gateway.summaries()[0].stalls).toBe(players[0].freezes + players[1].freezes);
      }
      const lastAt = scene.link.time;
      await scene.link.sleep(40);
      expect(scene.sentBytes(lastAt + 20)).toBe(0);
    }),
);
