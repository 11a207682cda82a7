import { createHash } from 'node:crypto';
import { readdir, readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forgetGone } from '../src/cache/upkeep.js';
import { Timeline } from '../src/films/ts/timeline.js';
import { checkLibrary, openTitle, type Title } from '../src/index.js';
import { DecodeTimes } from '../src/packaging/decode-times.js';
import { mp3, SAMPLE, withFiles, write } from './support.js';

async function expectTrueHashes(title: Title) {
  for (const { offset, bytes, sha256 } of title.layout.files) {
    expect(
      createHash('sha256')
        .update(await title.read(offset, offset + bytes))
        .digest('hex'),
    ).toBe(sha256);
  }
}

const indexes = async (cache: string) =>
  (await readdir(join(cache, 'films'))).map((name) => join(cache, 'films', name));

test('a film is read in any pieces, and outlasts the loss of its index', () =>
  withFiles({}, async (_, cache) => {
    const title = await openTitle(SAMPLE, { cache });
    expect((await stat((await indexes(cache))[0])).size).toBeLessThan((await stat(SAMPLE)).size / 10);
    await rm(cache, { recursive: true });
    await expectTrueHashes(title);
    const whole = await title.read(0, title.layout.bytes);
    expect(await title.read(500, 40_000)).toEqual(whole.slice(500, 40_000));
  }));

test('a film that is overwritten is never passed off as the old one', () =>
  withFiles({ 'a.mp3': mp3(101) }, async (folder, cache) => {
    const title = await openTitle(join(folder, 'a.mp3'), { cache });
    await writeFile(join(folder, 'a.mp3'), mp3(300));
    await expect(title.read(title.layout.bytes - 1, title.layout.bytes)).rejects.toThrow('has changed');
    expect((await openTitle(join(folder, 'a.mp3'), { cache })).layout.length).toBeCloseTo(7.2);
  }));

test('a copy that was asked for needs no film', () =>
  withFiles({ 'a.mp3': mp3(107) }, async (folder, cache) => {
    const title = await openTitle(join(folder, 'a.mp3'), { cache, keepCopies: true });
    await rm(join(folder, 'a.mp3'));
    await expectTrueHashes(title);
  }));

test('the cache drops what was used longest ago, and what is gone', () =>
  withFiles({ 'a.mp3': mp3(), 'b.mp3': mp3(), 'c.mp3': mp3() }, async (folder, cache) => {
    const held = async () => {
      const texts = await Promise.all((await indexes(cache)).map((path) => readFile(path, 'latin1')));
      return texts.map((text) => /(\w)\.mp3/.exec(text)[1]).sort();
    };
    const open = (name: string) =>
      openTitle(join(folder, `${name}.mp3`), { cache, keepCopies: true, cacheBytes: 100_000 });
    for (const name of ['a', 'b']) await open(name);
    for (const path of await indexes(cache)) await utimes(path, 1000, 1000);
    for (const name of ['a', 'c']) await open(name);
    expect(await held()).toEqual(['a', 'c']);
    await rm(join(folder, 'a.mp3'));
    forgetGone(cache);
    expect(await held()).toEqual(['c']);
  }));

test('however a film is damaged, it is served truly or named', async () => {
  const film = await readFile(SAMPLE);
  const tables = film.indexOf('moov');
  const changes = fc.array(fc.tuple(fc.integer({ min: tables, max: tables + 1500 }), fc.nat(255)), {
    minLength: 1,
    maxLength: 8,
  });
  await withFiles({}, (folder, cache) =>
    fc.assert(
      fc.asyncProperty(changes, async (pairs) => {
        const bytes = Buffer.from(film);
        for (const [at, value] of pairs) bytes[at] = value;
        await rm(cache, { recursive: true, force: true });
        await write(folder, { 'a.mp4': bytes });
        const { titles, unserved } = await checkLibrary(folder, { cache, prepare: true });
        expect(titles.length + unserved.length).toBe(1);
        if (titles.length > 0) await expectTrueHashes(await openTitle(titles[0].path, { cache }));
      }),
      { numRuns: 25 },
    ),
  );
});

test('pictures are decoded in order, and never after they are shown', () => {
  const groups = fc.array(fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 1 }), {
    minLength: 1,
    maxLength: 60,
  });
  fc.assert(
    fc.property(groups, (orders) => {
      const shown = orders.flatMap((order, group) => order.map((place) => 3600 * (5 * group + place)));
      const times = new DecodeTimes();
      const timed = shown.flatMap((pts) => times.push({ pts }) ?? []);
      for (let sample; (sample = times.shift());) timed.push(sample);
      expect(timed.map(({ pts }) => pts)).toEqual(shown);
      expect(
        timed.every(({ dts, pts }, index) => dts <= pts && dts > (timed[index - 1]?.dts ?? -Infinity)),
      ).toBe(true);
    }),
  );
});

test('recordings that were joined run on, with their streams in step', () => {
  const timeline = new Timeline([900_000, 900_900]);
  const placed = [900_000, 45_000, 2 ** 33 - 90_000].flatMap((start) =>
    Array.from({ length: 75 }, (_, frame) =>
      [0, 1].map((pid) => timeline.place(pid, (start + 3600 * frame + 900 * pid) % 2 ** 33)),
    ),
  );
  expect(new Set(placed.map(([picture, sound]) => sound - picture))).toEqual(new Set([900]));
  const steps = placed.slice(1).map(([picture], index) => picture - placed[index][0]);
  expect([Math.min(...steps), Math.max(...steps)]).toEqual([3600, 4500]);
});
