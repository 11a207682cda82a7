import { join } from 'node:path';
import { createRandom } from '@rondocast/core';
import { expect, test } from 'vitest';
import { writeFilm } from '../../../../packages/delivery/receiver/test/support/film.js';
import type { Seen } from '../../../../packages/delivery/receiver/test/support/player.js';
import { inNamespace } from './support/namespace.js';

test.concurrent('200 players on one gateway, anywhere in 20 titles, never freeze', () =>
  inNamespace(async (namespace) => {
    const names = Array.from({ length: 20 }, (_, index) => `film-${index}`);
    const films = [];
    for (const name of names)
      films.push(await writeFilm(join(namespace.folder, 'titles', name), { bytesPerSecond: 4000 }));
    await namespace.serve('titles');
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
  }),
);
