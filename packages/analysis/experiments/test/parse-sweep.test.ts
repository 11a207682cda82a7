import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inScratchFolder } from '@rondocast/testing';
import { expect, test } from 'vitest';
import { parseSweep } from '../src/index.js';

const YAML = `length: [1h, 2h]
wait: [0, 1min]
rates: { from: 1/h, to: 100/h, times: 10 }
seeds: 2
protocols:
  - Patching
  - name: cbhd
    options: { delay-slots: [1, 4], channels: { from: 5, to: 7 } }
`;

test('every axis multiplies the grid', async () => {
  const { points, seeds, videos } = await parseSweep(YAML);
  expect(videos.map(({ video }) => video.length)).toEqual([3600, 7200]);
  expect(seeds).toEqual([1, 2]);
  expect(new Set(points.map((point) => JSON.stringify(point))).size).toBe(2 * 2 * 3 * (1 + 2 * 3));
  expect(points.at(-1)).toEqual({
    video: 1,
    protocol: 'cbhd',
    options: { channels: 7, delaySlots: 4 },
    limits: { wait: 60 },
    requestRate: expect.closeTo(100 / 3600, 12),
  });
});

test('JSON gives the same as YAML, and a value given twice is run once', async () => {
  const json =
    '{"video": {"length": 60}, "protocols": ["cbhd", "cbhd"], "rate": ["60/h", "1/min"], "seeds": [3, 3]}';
  expect(await parseSweep(json)).toEqual(
    await parseSweep('{ length: 1min, protocol: cbhd, rates: 60/h, seeds: [3] }'),
  );
});

test('a trace is found beside the sweep file', () =>
  inScratchFolder(async (folder) => {
    await writeFile(join(folder, 'film.txt'), '5000\n'.repeat(100));
    const text =
      'videos: [{ file: film.txt, fps: 10, unit: bytes, frames: 50 }]\nprotocols: cbhd\nrates: 1/h';
    const { videos } = await parseSweep(text, { file: join(folder, 'sweep.yaml') });
    expect(videos[0].video).toMatchObject({ length: 5, bitsPerSecond: 400_000 });
  }));

test('a video that is missing keeps the code of its error', async () => {
  const parsed = parseSweep('{ videos: gone.mp4, protocols: cbhd, rates: 1/h }');
  await expect(parsed).rejects.toMatchObject({ code: 'not-found', location: { line: 1 } });
});

test.each([
  ['Patching', 'pitching', 'line 6: protocols: there is no protocol "pitching"'],
  ['delay-slots', 'delay', 'line 8: there is no key "delay"'],
  ['[1, 4]', '[1, 0]', 'line 8: delay-slots: must be a whole number from 1'],
  ['times: 10', 'times: 1', 'line 3: times: must be above 1'],
  ['from: 5', 'from: 9', 'line 8: to: must not be less'],
  ['to: 100/h, times: 10', 'to: 1e9/h, by: 1/h', 'limit of 200,000 runs'],
  ['seeds: 2', 'seeds: 100000', 'limit of 200,000 runs'],
  ['seeds: 2', 'seeds: 0', 'line 4: seeds: must be above 0'],
  ['[0, 1min]', '[]', 'line 2: wait: the list is empty'],
  ['length: [1h, 2h]', 'videos: gone.mp4', 'line 1: gone.mp4: no such file'],
  ['length: [1h, 2h]', '', 'needs "videos"'],
])('%s changed to %j is refused', async (from, to, message) => {
  await expect(parseSweep(YAML.replace(from, to), { file: 'sweep.yaml' })).rejects.toThrow(message);
});
