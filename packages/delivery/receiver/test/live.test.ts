import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { findProtocol } from '@rondocast/registry';
import { type LiveOptions, openLiveTitle } from '@rondocast/server';
import { expect, test } from 'vitest';
import { inScene, noise, type Scene, sha256 } from './support/scene.js';

interface Habits {
  /** It lists this many segments, and deletes the rest. */
  window?: number;
  pause?: { before: number; seconds: number };
  /** It writes the playlist in place, in two goes. */
  halting?: boolean;
  dies?: boolean;
}

const segment = (index: number) => noise(`live ${index}`, 20_000 + 3000 * (index % 3));
const hashesOf = (count: number) => Array.from({ length: count }, (_, index) => sha256(segment(index)));

/** Writes a 2 s segment every 2 s, as an encoder does. */
async function encode(scene: Scene, count: number, { window = Infinity, pause, halting, dies }: Habits = {}) {
  const folder = join(scene.folder, 'match');
  await mkdir(folder, { recursive: true });
  for (let index = 0; index < count; index++) {
    await scene.link.sleep((halting ? 1.5 : 2) + (index === pause?.before ? pause.seconds : 0));
    await writeFile(join(folder, `${index}.ts`), segment(index));
    const first = Math.max(0, index + 1 - window);
    let text = `#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXT-X-MEDIA-SEQUENCE:${first}\n`;
    for (let listed = first; listed <= index; listed++) text += `#EXTINF:2.0,\n${listed}.ts\n`;
    if (index === count - 1 && !dies) text += '#EXT-X-ENDLIST\n';
    if (halting) {
      await writeFile(join(folder, 'index.m3u8'), text.slice(0, (index * 37) % text.length));
      await scene.link.sleep(0.5);
    }
    await writeFile(join(folder, 'index.m3u8'), text);
    await rm(join(folder, `${first - 1}.ts`), { force: true });
  }
}

async function serveLive(scene: Scene, live: LiveOptions, options = {}) {
  const { clock } = scene.link.host();
  const title = await openLiveTitle(join(scene.folder, 'match/index.m3u8'), {
    ...scene.opening,
    clock,
    ...live,
  });
  const server = await scene.server();
  server.add(title, { protocol: findProtocol('alb'), limits: { wait: 3 }, options });
  return server;
}

test.each<[string, number, Habits, object?]>([
  ['that ends as forecast', 24, {}],
  ['that ends early', 60, {}],
  ['that overruns onto extra channels', 12, {}, { overrun: 'extend' }],
  ['whose playlist is caught half-written', 24, { halting: true }],
  ['whose segments are deleted', 24, { window: 2 }],
  ['whose encoder pauses', 24, { pause: { before: 5, seconds: 7 } }, { overrun: 'extend' }],
])('latecomers get the whole of an event %s', (_, forecast, habits, options) =>
  inScene(async (scene) => {
    const encoding = encode(scene, 12, habits);
    const server = await serveLive(scene, { forecast }, options);
    expect(server.status().titles).toMatchObject([{ name: 'match', state: 'live' }]);
    const copies = await Promise.all([0, 13, 30].map((after) => scene.save({ after })));
    await encoding;
    for (const copy of copies)
      expect(copy).toMatchObject({ hashes: hashesOf(12), stalls: 0, repairBytes: 0 });
    expect(scene.events.includes('live-paused')).toBe(habits.pause !== undefined);
  }),
);

test('an overrun with a rolling window starts a latecomer partway', () =>
  inScene(async (scene) => {
    void encode(scene, 16);
    await serveLive(scene, { forecast: 10 }, { overrun: 'roll' });
    const { hashes, from, stalls } = await scene.save({ after: 24 });
    expect(from).toBeGreaterThan(5);
    expect([hashes, stalls]).toEqual([hashesOf(16).slice(from / 2), 0]);
  }));

test('a latecomer watches from the beginning while the event goes on', () =>
  inScene(async (scene) => {
    const encoding = encode(scene, 16);
    await serveLive(scene, { forecast: 32 });
    await scene.link.sleep(14);
    const { get, segments, hashOf } = await scene.gateway();
    expect(await hashOf((await segments('match'))[0])).toBe(hashesOf(1)[0]);
    expect(scene.link.time).toBeLessThan(28);
    expect(await (await get('match/index.m3u8')).text()).toMatch(
      /EVENT\n#EXT-X-START:TIME-OFFSET=0\n.*\.ts\n$/s,
    );
    await encoding;
    await scene.link.sleep(25);
    expect(await segments('match')).toHaveLength(16);
    expect(await (await get('match/index.m3u8')).text()).toContain('#EXT-X-ENDLIST');
  }));

test('a restarted server still has the beginning that the encoder deleted', () =>
  inScene(async (scene) => {
    void encode(scene, 12, { window: 3 });
    const first = await serveLive(scene, { forecast: 30 });
    const early = scene.save();
    await scene.link.sleep(13);
    await first.close();
    await scene.link.sleep(3);
    await serveLive(scene, { forecast: 30 });
    for (const copy of await Promise.all([early, scene.save()])) expect(copy.hashes).toEqual(hashesOf(12));
  }));

test('segments that were deleted while the server was away become a discontinuity', () =>
  inScene(async (scene) => {
    void encode(scene, 10, { window: 1 });
    const first = await serveLive(scene, { forecast: 30 });
    await scene.link.sleep(5);
    await first.close();
    await scene.link.sleep(6);
    await serveLive(scene, { forecast: 30 });
    const { hashes, output } = await scene.save();
    expect(hashes).toEqual(hashesOf(10).toSpliced(3, 2));
    expect((await readFile(join(output, 'index.m3u8'), 'utf8')).match(/DISCONTINUITY/g)).toHaveLength(1);
    expect(scene.events).toContain('live-loss');
  }));

test('an event whose encoder has died is ended', () =>
  inScene(async (scene) => {
    void encode(scene, 3, { dies: true });
    await serveLive(scene, { forecast: 30, longestPause: 10 });
    expect((await scene.save()).hashes).toEqual(hashesOf(3));
    expect(scene.events).toContain('live-abandoned');
  }));
