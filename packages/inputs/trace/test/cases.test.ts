// The files in cases/ are synthetic, and each holds the same twelve frames.
import { readFileSync } from 'node:fs';
import { RESAVED } from '@rondocast/testing/resave';
import { expect, it } from 'vitest';
import { describeVideo, readTrace } from '../src/index.js';

const textOf = (name) => readFileSync(new URL(`cases/${name}`, import.meta.url), 'utf8');

it.each([
  ['vstats.log', 25],
  ['x264-pass1.log', 25],
  ['ffprobe-nowrap.txt', 25],
  ['fps-comment.txt', 30],
])('reads %s, however it was saved', async (name, fps) => {
  for (const [way, resave] of Object.entries(RESAVED)) {
    const { video } = await readTrace(resave(textOf(name)));
    expect(describeVideo(video), way).toMatchObject({ frames: 12, totalBits: 354_016, fps });
  }
});

it("reads the bits in x265's table, and not its summary", async () => {
  const text =
    'Encode Order, Type, POC, QP, Bits\n0, I-SLICE, 0, 26.71, 14440, 0\n1, b-SLICE, 1, 31.87, 2928, 0\n\nSummary\n';
  const { bits, keys } = (await readTrace(Buffer.from(text))).video.frames;
  expect([...bits, ...keys]).toEqual([14_440, 2928, 1, 0]);
});

it('refuses times and sizes in turn', async () => {
  await expect(readTrace(Buffer.from(textOf('ffprobe-nokey.txt')))).rejects.toThrow('leave out nokey=1');
});

it.each([
  ['# frame rate = 30000/1001', 30000 / 1001, 8],
  ['Trailer, 23.976 fps', 23.976, 8],
  ['% sizes in bytes, 50 frames per second', 50, 64],
])('heeds the remark %j', async (remark, fps, bits) => {
  const { frames } = (await readTrace(Buffer.from(`${remark}\n8\n16\n24\n`))).video;
  expect([frames.fps, frames.bits[0]]).toEqual([fps, bits]);
});

it.each([
  ['vstats.log', 'f_size=   1477', 'f_size=   14x7', 3],
  ['x264-pass1.log', 'tex:11516', 'tex:-', 4],
  ['x264-pass1.log', /misc:100 .*\s*$/, '', 13],
])('gives the line of damage in %s', async (name, sound, broken, line) => {
  const bytes = Buffer.from(textOf(name).replace(sound, broken));
  await expect(readTrace(bytes, { file: 'f' })).rejects.toThrow(`f, line ${line}:`);
});
