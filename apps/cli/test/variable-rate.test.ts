import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder, runRondo } from '@rondocast/testing';
import { expect, it } from 'vitest';

const FILES = {
  'peaky.txt': '100\n100\n900\n100\n100\n100\n',
  'flat.txt': '200\n'.repeat(6),
  'log.csv': 'time,title\n0,flat\n0,flat\n1,peaky\n',
};

/** Runs a command among traces of one frame a second. */
const rondo = (line) =>
  inScratchFolder((cwd) => {
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
    const run = runRondo([...line.split(' '), '--fps', '1', '--unit', 'bits'], { cwd });
    return { ...run, json: line.includes('--json') && run.stdout ? JSON.parse(run.stdout) : undefined };
  });

it('fits an envelope', async () => {
  expect((await rondo('envelope peaky.txt --steps 2 --json')).json).toMatchObject({
    steps: [
      { frames: 3, bits: 900 },
      { frames: 3, bits: 100 },
    ],
    wasteBits: 1600,
    gap: 0,
  });
  expect((await rondo('envelope peaky.txt --steps 3 --delay 0.5s --csv')).stdout).toMatch(
    /^frames,bits\s+1,100\s+3,900\s+2,100\s+$/,
  );
  const { stdout, stderr } = await rondo('envelope peaky.txt --steps 9 --smooth 2');
  expect(stdout).toMatch(/6 steps, exact[^]*500 b\/s/);
  expect(stderr).toMatch(/only 6 frames/);
});

it('sets the older envelopes beside ours', async () => {
  const { json } = await rondo('envelope peaky.txt --steps 3 --json');
  expect(json.others).toEqual([{ method: 'd-bind', overhead: expect.closeTo(4000 / 1400), stepCount: 1 }]);
  expect((await rondo('envelope peaky.txt --steps 3 --method d-bind --smooth 2')).stdout).toMatch(
    / 8 +300 b\/s[^]*1 s +900 b\/s/,
  );
});

it('keeps a lead time, and lists the refusals of each title', async () => {
  const line = 'admit peaky.txt flat.txt --steps 3 --wait 4s --lead 2s --requests log.csv --link 500';
  expect((await rondo(`${line} --json`)).json.streams).toEqual([{ video: 1, startFrame: 2 }]);
  expect((await rondo(line)).stdout).toMatch(/^peaky.txt +1 +1 +100%\nflat.txt +2 +0 +0%/m);
});

it('admits a log whose titles are the names of the videos', async () => {
  const line = 'admit peaky.txt flat.txt --steps 3 --wait 4s --requests log.csv --json';
  expect((await rondo(`${line} --link 1000`)).json).toMatchObject({
    requests: 3,
    rejected: 0,
    peakBitsPerSecond: 900,
    streams: [
      { video: 1, startFrame: 0 },
      { video: 0, startFrame: 4 },
    ],
  });
  const { json, stderr } = await rondo(`${line} --link 500 --no-batching`);
  expect(json).toMatchObject({ rejected: 1, batched: 0 });
  expect(stderr).toMatch(/peaky.txt is refused: its peak of 900 b\/s/);
});

it('admits Zipf demand with no wait', async () => {
  const { json } = await rondo(
    'admit peaky.txt flat.txt --link 2000 --steps 1 --wait 0 --rate 30/min --for 10min --json',
  );
  expect(json.rejected).toBeGreaterThan(0);
  expect(json.peakBitsPerSecond).toBeLessThanOrEqual(2000);
  expect(new Set(json.streams.map(({ video }) => video))).toEqual(new Set([0, 1]));
});

it('measures loss on a shared link', async () => {
  const line = 'peaky.txt flat.txt --link 1000 --channels 1 --wait 6s --json';
  expect((await rondo(`multiplex taf ${line}`)).json).toMatchObject({
    loss: 100 / 2600,
    estimate: false,
    peakBitsPerSecond: 1100,
    search: 'exhaustive',
  });
  expect((await rondo(`multiplex vbr-b ${line} --buffer 100b`)).json.loss).toBe(0);
  expect((await rondo(`multiplex llbe ${line}`)).json.peakBitsPerSecond).toBeCloseTo(2600 / 6);
});

it('smooths, or says that the buffer is too small', async () => {
  expect((await rondo('smooth peaky.txt --method optimal --buffer 1kB --wait 1s --json')).json).toMatchObject(
    {
      steps: [
        { frames: 4, bits: 275 },
        { frames: 3, bits: 100 },
      ],
      peakBitsPerSecond: 275,
    },
  );
  expect(await rondo('smooth peaky.txt --method pcbr --buffer 100B')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/largest frame/),
  });
});

it.each([
  ['envelope peaky.txt --steps 0', /--steps.*above 0/],
  ['admit peaky.txt --steps 2', /--link/],
  ['admit peaky.txt --steps 2 --link 1Mb/s --wait 1s --lead 2s', /lead time/],
  ['envelope peaky.txt --steps 1 --method frame-type', /key frames/],
  ['multiplex unicast peaky.txt --link 1Mb/s', /only a periodic broadcast/],
  ['multiplex llbe peaky.txt --link 1Mb/s --buffer 1MB --prefetch 1MB', /--prefetch.*--buffer/],
  ['smooth peaky.txt', /needs the size of the buffer/],
])('exits 2 for: %s', async (line, message) => {
  expect(await rondo(line)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});
