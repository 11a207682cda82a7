// Players of a title that has a protocol's schedule.
import { expect, test } from 'vitest';
import { inScene } from './support/scene.js';

test('a long wait is never silent, and a player that resumes beside it neither freezes nor disturbs it', () =>
  inScene(async (scene) => {
    const film = await scene.feature('film', { seconds: 400, bytesPerSecond: 3000 });
    const server = await scene.serve('fpb', { limits: { wait: 30 } }, { oneWay: false });
    const { watch, gateway } = await scene.gateway();
    const [first, second] = await Promise.all([
      watch({ stretches: [{ from: 0, seconds: 40 }] }),
      watch({ after: 40, stretches: [{ from: 300, seconds: 20 }] }),
    ]);
    expect([first.waits[0] > 15, first.longestSilence < 3.5, second.waits[0] < 1]).toEqual([
      true,
      true,
      true,
    ]);
    for (const seen of [first, second]) expect([film.matches(seen), seen.freezes]).toEqual([true, 0]);
    await scene.link.sleep(60);
    expect(scene.sentBytes(first.lastRequestAt + 20)).toBe(0);
    expect(gateway.summaries()).toMatchObject([{ stalls: 0, mendedBytes: 0, players: 0 }]);
    expect(server.status().total.unicastBytes).toBe(first.fetchedBytes + second.fetchedBytes);
  }));

test.each(['a jump', 'a restart of the server'])('after %s, the opening is multicast to nobody', (event) =>
  inScene(async (scene) => {
    const film = await scene.feature('film', { seconds: 400, bytesPerSecond: 10_000 });
    const server = await scene.serve('patching');
    const { watch } = await scene.gateway();
    const jumps = event === 'a jump';
    const watching = watch({
      stretches: jumps
        ? [
            { from: 0, seconds: 10 },
            { from: 200, seconds: 40 },
          ]
        : [{ from: 0, seconds: 50 }],
    });
    await scene.link.sleep(15);
    if (!jumps) {
      await server.close();
      await scene.serve('patching');
    }
    const seen = await watching;
    expect([film.matches(seen), seen.freezes]).toEqual([true, 0]);
    expect(scene.link.sent.at(-1)?.time).toBeLessThan(18);
    expect(scene.sentBytes()).toBeLessThan(1.1 * seen.fetchedBytes + 20 * film.bytesPerSecond);
  }),
);

test("a protocol's refusal reaches the player on its playlist", () =>
  inScene(async (scene) => {
    await scene.feature('film', { seconds: 60, bytesPerSecond: 30_000 });
    await scene.serve('unicast', {}, { link: 0.5e6 });
    const [one, other] = [await scene.gateway(), await scene.gateway()];
    const watching = one.watch({ stretches: [{ from: 0, seconds: 6 }] });
    await scene.link.sleep(3);
    const refusal = await other.get('film/index.m3u8');
    expect([refusal.status, Number(refusal.headers.get('Retry-After')) > 0]).toEqual([503, true]);
    expect((await watching).freezes).toBe(0);
  }));

test('on a one-way link, each player has a cursor of its own', () =>
  inScene(async (scene) => {
    const film = await scene.feature('film', { seconds: 60, bytesPerSecond: 5000 });
    const { oneWayUrl: url } = await scene.serve('fpb', { limits: { wait: 3 } });
    const { watch, gateway } = await scene.gateway({ url, oneWay: true });
    const all = await Promise.all([
      watch({ stretches: [{ from: 0, seconds: 40 }] }),
      watch({
        after: 20,
        stretches: [
          { from: 6, seconds: 6 },
          { from: 0, seconds: 10 },
        ],
      }),
    ]);
    for (const seen of all) expect([film.matches(seen), seen.freezes]).toEqual([true, 0]);
    expect(gateway.summaries()).toMatchObject([{ stalls: 0, repairBytes: 0 }]);
  }));

test('a page that asks how long to wait makes the request, and keeps it only until its player may start', () =>
  inScene(async (scene) => {
    await scene.feature('film', { seconds: 200, bytesPerSecond: 3000 });
    const server = await scene.serve('patching');
    const { get } = await scene.gateway();
    const waits = [];
    for (let query = '?retry'; waits.length < 40; query = '', await scene.link.sleep(1)) {
      waits.push((await (await get(`film/status.json${query}`)).json()).startsIn);
    }
    expect([waits[0], waits[1] > 0, waits.at(-1)]).toEqual([null, true, 0]);
    expect(server.status().total).toMatchObject({ requests: 1, viewers: 0 });
  }));
