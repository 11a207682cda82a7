import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { findProtocol } from '@rondocast/registry';
import { openTitle } from '@rondocast/server';
import { expect, test } from 'vitest';
import { hashesIn, inScene, noise } from './support/scene.js';
import { lossy } from './support/virtual-link.js';

test('a player that reads as fast as it can is held to the schedule, and causes no repair', () =>
  inScene(async (scene) => {
    const hashes = await scene.film();
    await scene.serve('patching');
    const { gateway, segments, hashOf } = await scene.gateway();
    const names = await segments();
    const startedAt = scene.link.time;
    expect(startedAt).toBeCloseTo(gateway.summaries()[0].wait ?? NaN, 0);
    for (const [index, name] of names.entries()) {
      expect(await hashOf(name)).toBe(hashes[index]);
      expect(scene.link.time).toBeLessThanOrEqual(startedAt + 2 * index);
    }
    expect(gateway.summaries()).toMatchObject([{ complete: true, repairBytes: 0, stalls: 0 }]);
  }));

test('a segment that is being repaired is held, and not refused', () =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 4);
    await scene.serve('patching');
    const { gateway, segments, hashOf } = await scene.gateway({ path: lossy(0.5), latency: 0.1 });
    const received = [];
    for (const name of await segments()) received.push(await hashOf(name));
    expect(received).toEqual(hashes);
    expect(gateway.summaries()[0].repairBytes).toBeGreaterThan(0);
  }));

test('pausing and rewinding use the buffer, even with the server gone', () =>
  inScene(async (scene) => {
    const hashes = await scene.film();
    const server = await scene.serve('patching');
    const { gateway, segments, hashOf } = await scene.gateway();
    const names = await segments();
    for (const name of names.slice(0, 6)) await hashOf(name);
    await scene.link.sleep(20);
    await server.close();
    for (const index of [1, 2, 0, 5, 3]) expect(await hashOf(names[index])).toBe(hashes[index]);
    expect(gateway.summaries()).toMatchObject([{ repairBytes: 0, stalls: 0 }]);
  }));

test('a jump forward is served at once, and leaves the schedule', () =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 30, 20_000);
    await scene.serve('patching');
    const { gateway, segments, hashOf } = await scene.gateway();
    const names = await segments();
    await hashOf(names[0]);
    const jumpedAt = scene.link.time;
    for (const index of [20, 21, 22, 23, 24]) {
      expect(await hashOf(names[index])).toBe(hashes[index]);
      expect(scene.link.time).toBeLessThan(jumpedAt + 0.5 + 2 * (index - 20));
    }
    expect(scene.link.sent.at(-1)?.time).toBeLessThan(jumpedAt + 2);
    const backAt = scene.link.time;
    expect(await hashOf(names[15])).toBe(hashes[15]);
    expect(scene.link.time).toBeLessThan(backAt + 0.5);
    const [{ repairBytes, bytes, stalls }] = gateway.summaries();
    expect(repairBytes).toBeLessThan(bytes / 2);
    expect(stalls).toBe(0);
  }));

test('renditions and init segments are carried, also to a late joiner', () =>
  inScene(async (scene) => {
    const folder = join(scene.folder, 'film');
    await mkdir(folder);
    const tracks = { video: [2, 2, 2, 2], sound: [1.98, 2.03, 3, 1.1], words: [8] };
    for (const [name, durations] of Object.entries(tracks)) {
      const lines = ['#EXTM3U'];
      if (name !== 'words') lines.push(`#EXT-X-MAP:URI="${name}.mp4"`);
      await writeFile(join(folder, `${name}.mp4`), noise(name, 700));
      for (const [index, duration] of durations.entries()) {
        const file = `${name}${index}.${name === 'words' ? 'vtt' : 'm4s'}`;
        await writeFile(join(folder, file), noise(file, 9000));
        lines.push(`#EXTINF:${duration},`, file);
      }
      await writeFile(join(folder, `${name}.m3u8`), [...lines, '#EXT-X-ENDLIST'].join('\n'));
    }
    const master = [
      '#EXTM3U',
      '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="Inside",DEFAULT=YES',
      '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="Français, 5.1",LANGUAGE="fr",URI="sound.m3u8"',
      '#EXT-X-MEDIA:TYPE=SUBTITLES,GROUP-ID="s",NAME="Words",URI="words.m3u8"',
      '#EXT-X-STREAM-INF:BANDWIDTH=1,CODECS="avc1.42c00d,mp4a.40.2",AUDIO="a",SUBTITLES="s"',
      'video.m3u8',
    ];
    await writeFile(join(folder, 'master.m3u8'), master.join('\n'));
    await scene.serve('patching');
    const [, { output, repairBytes, stalls }] = await Promise.all([scene.save(), scene.save({ after: 4 })]);
    expect([repairBytes, stalls]).toEqual([0, 0]);
    expect(await hashesIn(output, 'track-0.m3u8')).toEqual(await hashesIn(folder, 'video.m3u8'));
    expect(await hashesIn(output, 'track-2.m3u8')).toEqual(await hashesIn(folder, 'sound.m3u8'));
    expect(await hashesIn(output, 'track-3.m3u8')).toEqual(await hashesIn(folder, 'words.m3u8'));
    const index = await readFile(join(output, 'index.m3u8'), 'utf8');
    expect(index).toContain('NAME="Inside",DEFAULT=YES,AUTOSELECT=YES\n');
    expect(index).toContain('NAME="Français, 5.1",LANGUAGE="fr",DEFAULT=NO,AUTOSELECT=NO,URI="track-2.m3u8"');
    expect(index).toContain('CODECS="avc1.42c00d,mp4a.40.2",AUDIO="a",SUBTITLES="s"\ntrack-0.m3u8');
  }));

test("a title's name is never a path", () =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 1);
    const name = '../é %2e?#<b>';
    const server = await scene.server();
    server.add(await openTitle(join(scene.folder, 'film'), { ...scene.opening, name }), {
      protocol: findProtocol('patching'),
    });
    const { output } = await scene.save({ title: name });
    expect(await readdir(output)).toEqual(['index.m3u8', 'segment-000000.ts']);
    const { segments, hashOf, get } = await scene.gateway();
    expect(await hashOf((await segments(encodeURIComponent(name)))[0])).toBe(hashes[0]);
    expect((await readdir(scene.folder)).sort()).toEqual(['.buffer', '.cache', '.copy-1', 'film']);
    for (const path of ['none/index.m3u8', `${encodeURIComponent(name)}/..%2Fbytes`, 'favicon.ico']) {
      expect((await get(path)).status).toBe(404);
    }
  }));

test('the player page and its scripts come from the gateway', () =>
  inScene(async (scene) => {
    await scene.server();
    const { get } = await scene.gateway();
    const page = await get('/');
    expect(page.headers.get('Content-Security-Policy')).toContain("default-src 'self'");
    const scripts = Array.from((await page.text()).matchAll(/src="(.*?)"/g), (match) => match[1]);
    expect(await Promise.all(scripts.map(async (path) => (await get(path)).status))).toEqual([200, 200]);
  }));

test('a wrong address or title gets a clear error', () =>
  inScene(async (scene) => {
    await expect(scene.save()).rejects.toThrow('cannot reach http://127.0.0.1:4750: connection refused');
    await expect(scene.save({ url: 'ftp://127.0.0.1' })).rejects.toThrow(
      'must be an http://, https:// or rondo://',
    );
    await expect(scene.save({ url: 'rondo://127.0.0.1:1/x' })).rejects.toThrow('rondo://GROUP:PORT/KEY');
    await scene.film('film', 1);
    await scene.serve('patching');
    await expect(scene.save({ title: 'flim' })).rejects.toThrow('no title "flim" (the server has: film)');
  }));
