import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createRandom } from '@rondocast/core';
import { expect, test } from 'vitest';
import { writeFilm } from '../../../../packages/delivery/receiver/test/support/film.js';
import { OVERHEAD, typicalViewers } from '../../../../packages/delivery/receiver/test/support/habits.js';
import type { Seen } from '../../../../packages/delivery/receiver/test/support/player.js';
import { capture } from './support/capture.js';
import { inNamespace } from './support/namespace.js';

test('200 players on one gateway, anywhere in 20 titles, never freeze', () =>
  inNamespace(async (namespace) => {
    const names = Array.from({ length: 20 }, (_, index) => `film-${index}`);
    const films = [];
    for (const [index, name] of names.entries())
      films.push(await writeFilm(join(namespace.folder, 'titles', name), { segment: [2, 4, 6][index % 3] }));
    await namespace.serve('titles');
    await namespace.prepared(names);
    await namespace.watch();
    const random = createRandom(1);
    const stretch = (seconds: number) => ({ from: random.below(2300), seconds });
    const players = Array.from({ length: 200 }, (_, index) => ({
      url: `http://127.0.0.1:4751/${names[index % 20]}/index.m3u8`,
      after: 20 * random.uniform(),
      bare: random.below(3) === 0,
      stretches: random.below(4) ? [stretch(40)] : [stretch(20), stretch(20)],
    }));
    const all: Seen[] = await namespace.cast(players).json();
    const { titles } = JSON.parse(await namespace.get('http://127.0.0.1:4751/status'));
    const waits = all.flatMap((seen) => seen.waits).sort((a, b) => a - b);
    console.log('200 players', { medianWait: waits[waits.length >> 1], longestWait: waits.at(-1) });
    expect(all.map((seen, index) => [films[index % 20].matches(seen), seen.freezes])).toEqual(
      Array(200).fill([true, 0]),
    );
    expect(titles.map(({ stalls }: { stalls: number }) => stalls)).toEqual(Array(20).fill(0));
  }));

test('50 gateways with typical habits and 5% loss cost what the simulator says of their log', () =>
  inNamespace(async (namespace) => {
    const film = await writeFilm(join(namespace.folder, 'film'), { bytesPerSecond: 40_000 });
    await namespace.filter('udp dport 4750 numgen random mod 100 < 5 drop');
    const server = await namespace.serve('film', '--request-log', 'requests.jsonl');
    await namespace.prepared(['film']);
    const stop = await capture(namespace);
    // Their buffers are sped up with their habits. The simulator's viewers read no media that they never play.
    const viewers = typicalViewers({ count: 50, length: 2400, speed: 30, within: 90, until: 120, seed: 1 });
    const all: Seen[] = await namespace.cast(viewers.map((viewer) => ({ ...viewer, buffer: 2 }))).json();
    const traffic = await stop();
    expect(await server.stop()).toBe(0);
    const replay = ['--length', '40min', '--requests', 'requests.jsonl', '--wait', '0s', '--json'];
    const { results } = await namespace.rondo('compare', ...replay, '--only', 'deadline').json();
    const { sentSeconds } = await namespace
      .rondo('simulate', 'deadline', ...replay, '--piece-length', '2s')
      .json();
    const predicted = OVERHEAD * film.bytesPerSecond * sentSeconds;
    const fetched = all.reduce((sum, seen) => sum + seen.fetchedBytes, 0);
    console.log('50 gateways', {
      wire: traffic.bytes(),
      predicted,
      fetched,
      compared: results[0].sentSeconds,
      sentSeconds,
    });
    expect(all.map((seen) => [film.matches(seen), seen.freezes])).toEqual(Array(50).fill([true, 0]));
    expect(Math.abs(traffic.bytes() / predicted - 1)).toBeLessThan(0.15);
    const log = await readFile(join(namespace.folder, 'requests.jsonl'), 'utf8');
    const jumps = viewers.reduce((sum, { stretches }) => sum + stretches.length - 1, 0);
    expect(log.match(/"seek"/g)?.length).toBeGreaterThan(0.8 * jumps);
    // Had they all played to the end, the film would have been sent whole.
    expect(results[0].sentSeconds).toBeLessThan(2400 / 2);
  }));
