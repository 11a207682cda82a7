import { copyFile, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { constantRateVideo, createPlan, InputError, variableRateVideo } from '@rondocast/model';
import { findProtocol } from '@rondocast/registry';
import { simulate } from '@rondocast/simulator';
import { inScratchFolder } from '@rondocast/testing';
import { poissonDemand } from '@rondocast/workload';
import { expect, test } from 'vitest';
import { decodeVideo, encodeVideo, Journal, parseResults, parseSweep, runSweep } from '../src/index.js';
import { localRunner } from '../src/job.js';
import { digestOf } from '../src/video-bytes.js';

const TEXT = '{ length: 5min, wait: [0, 30s], protocols: [patching, cbhd], rates: 30/h, for: 1h, seeds: 3 }';
const sweep = await parseSweep(TEXT);
const whole = await runSweep(sweep);
const fixture = (name) => new URL(`fixtures/${name}`, import.meta.url);

/** Runs with the journal in `file`, and says how many jobs that took. */
async function resume(file, grid = sweep, options = {}) {
  const [journal, local, notices] = [new Journal(file), localRunner(), []];
  let runs = 0;
  const runner = { capacity: 1, run: (job, video) => (runs++, local.run(job, video)) };
  const results = await runSweep(grid, {
    ...options,
    journal,
    runner,
    onNotice: (notice) => notices.push(notice),
  });
  journal.close();
  return { results, runs, notices: notices.join() };
}

test("a row is the mean of its seeds' simulations, with Student's interval", () => {
  const plan = createPlan(findProtocol('cbhd'), {
    video: constantRateVideo(300),
    limits: { wait: 30 },
    requestRate: 30 / 3600,
  });
  const runs = [1, 2, 3].map((seed) =>
    simulate(plan, poissonDemand({ rate: 30 / 3600, duration: 3600, seed })),
  );
  const mean = runs.reduce((sum, run) => sum + run.meanChannels, 0) / 3;
  const error = Math.sqrt(runs.reduce((sum, run) => sum + (run.meanChannels - mean) ** 2, 0) / 2 / 3);
  const row = whole.rows[3];
  expect(row.meanChannels).toBeCloseTo(mean, 9);
  expect(row.intervals.meanChannels[1]).toBeCloseTo(mean + 4.303 * error, 9);
  expect(row.viewers).toBe(runs.reduce((sum, run) => sum + run.viewers, 0));
  expect(whole.rows[2].viewers).toBe(row.viewers);
});

test('a protocol that cannot meet the limits gets a row that says why', () => {
  expect(whole.rows.map((row) => typeof row.unfit)).toEqual([
    'undefined',
    'string',
    'undefined',
    'undefined',
  ]);
});

test('the order in which jobs finish changes no byte', async () => {
  const local = localRunner();
  let delay = 24;
  const later = () => new Promise((resolve) => setTimeout(resolve, (delay -= 2)));
  const runner = { capacity: 12, run: (job, video) => later().then(() => local.run(job, video)) };
  expect(JSON.stringify(await runSweep(sweep, { runner }))).toBe(JSON.stringify(whole));
});

test('a journal cut off anywhere resumes with nothing lost or doubled', () =>
  inScratchFolder(async (folder) => {
    const file = join(folder, 'journal');
    expect((await resume(file)).runs).toBe(12);
    const text = await readFile(file, 'utf8');
    const lineEnd = text.indexOf('\n', 2000);
    for (const cut of [0, 9, text.indexOf('\n'), 700, lineEnd - 1, lineEnd, lineEnd + 1, text.length]) {
      await writeFile(file, text.slice(0, cut));
      const kept = text
        .split('\n')
        .filter((line) => line.includes('"id"') && text.slice(0, cut).includes(line));
      const { results, runs } = await resume(file);
      expect(runs).toBe(12 - kept.length);
      expect(JSON.stringify(results)).toBe(JSON.stringify(whole));
      expect((await resume(file)).runs).toBe(0);
    }
  }));

test('a change to the grid, a frame or the version is noticed, and only what it touches is run again', () =>
  inScratchFolder(async (folder) => {
    const file = join(folder, 'journal');
    await resume(file);
    expect(await resume(file, await parseSweep(TEXT.replace('30s', '40s')))).toMatchObject({
      runs: 6,
      notices: expect.stringMatching(/has changed, so 6 .* 6 of 12 runs are done/),
    });
    expect((await resume(file, sweep, { version: '2' })).runs).toBe(12);
    const withFrames = (last) => ({
      ...sweep,
      videos: [{ name: 'film', video: variableRateVideo([9, 9 - last, last], 0.01) }],
    });
    await resume(file, withFrames(1));
    expect((await resume(file, withFrames(1))).runs).toBe(0);
    expect((await resume(file, withFrames(2))).runs).toBe(12);
  }));

test('some other file is not taken for a journal', () =>
  inScratchFolder(async (folder) => {
    await writeFile(join(folder, 'notes'), 'my notes');
    expect(() => new Journal(join(folder, 'notes'))).toThrow('is not a sweep journal');
    expect(await readFile(join(folder, 'notes'), 'utf8')).toBe('my notes');
  }));

test('a video survives the queue, and damage to it is found', () => {
  for (const video of [
    constantRateVideo(7.5, 3e6),
    variableRateVideo([5, 0, 7], 29.97),
    variableRateVideo([5, 6], 25, [1, 0]),
  ]) {
    const bytes = encodeVideo(video);
    expect(decodeVideo(bytes, digestOf(bytes))).toEqual(video);
    expect(decodeVideo(bytes.subarray(0, -1), digestOf(bytes))).toBeUndefined();
  }
});

test('results of version 1 open, and others are refused', async () => {
  const text = await readFile(fixture('results-1.json'), 'utf8');
  expect(parseResults(text).rows).toMatchObject([
    { protocol: 'patching', limits: { wait: 0 }, runs: [{ seed: 1 }, { seed: 2 }] },
    { protocol: 'cbhd', unfit: expect.any(String) },
  ]);
  expect(parseResults(JSON.stringify(whole))).toEqual(whole);
  expect(() => parseResults(text.replace('sweep/1', 'sweep/2'))).toThrow(
    'this version reads "rondo.sweep/1"',
  );
  expect(() => parseResults(text.replace('"peakChannels"', '"peak"'))).toThrow('row 1 is damaged');
});

test('a journal of version 1 opens', () =>
  inScratchFolder(async (folder) => {
    await copyFile(fixture('sweep-1.journal'), join(folder, 'journal'));
    const journal = new Journal(join(folder, 'journal'));
    journal.close();
    expect([...journal.saved.values()].map((outcome) => 'unfit' in outcome).sort()).toEqual([
      false,
      false,
      true,
      true,
    ]);
  }));

test('an input error in a job keeps its code, and gains the name of the job', async () => {
  const sweep = await parseSweep('{ length: 1min, protocols: cbhd, rates: 1/h }');
  const runner = { capacity: 1, run: () => Promise.reject(new InputError('it is gone', {}, 'not-found')) };
  await expect(runSweep(sweep, { runner })).rejects.toMatchObject({
    code: 'not-found',
    message: 'cbhd at 1/h with seed 1: it is gone',
  });
});
