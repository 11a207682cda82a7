// What ffprobe and the encoders really print, held against the packets of the files that they describe.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { readTrace } from '../src/index.js';

const cwd = mkdtempSync(join(tmpdir(), 'rondo-'));
afterAll(() => rmSync(cwd, { recursive: true }));
const run = (command, args) => execFileSync(command, ['-v', 'error', ...args.split(' ')], { cwd });
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const sizesOf = (name) =>
  JSON.parse(run('ffprobe', `-select_streams v:0 -show_packets -of json ${name}`)).packets.map(({ size }) =>
    Number(size),
  );

async function summary(bytes) {
  const { bits, fps } = (await readTrace(bytes)).video.frames;
  return { frames: bits.length, bits: total(bits), fps };
}

run(
  'ffmpeg',
  '-f lavfi -i testsrc2=s=160x90:r=30:d=2 -f lavfi -i sine=d=2 -map 1 -map 0 -c:v libx264 -g 15 -c:a aac a.mp4',
);
const FILM = { frames: 60, bits: 8 * total(sizesOf('a.mp4')), fps: 30 };

const WRITERS = ['csv', 'csv=p=0', 'default=nw=1'];
const ALL_WRITERS = [
  ...WRITERS,
  ...'default compact compact=p=0 compact=nk=1 csv=nk=0 flat flat=h=0 flat=s=_ ini ini=h=0 xml json'.split(
    ' ',
  ),
];

describe.each([
  ['-show_frames -show_streams -show_format', ALL_WRITERS, FILM],
  ['-show_packets -pretty', WRITERS, FILM],
  ['-show_entries packet=stream_index,pts_time,size,flags', WRITERS, FILM],
  ['-select_streams v -show_entries packet=pts_time,size', WRITERS, FILM],
  ['-show_entries packet=pts_time,size', WRITERS, 'several streams'],
])('ffprobe %s', (entries, writers, expected) => {
  it.each(writers)('-of %s', async (writer) => {
    const outcome = await summary(run('ffprobe', `${entries} -of ${writer} a.mp4`)).catch(String);
    expect(outcome).toEqual(expected === FILM ? FILM : expect.stringContaining(expected));
  });
});

it('tells frames from sound by their picture type', async () => {
  expect(
    await summary(run('ffprobe', '-show_entries frame=pts_time,pkt_size,pict_type -of json a.mp4')),
  ).toEqual(FILM);
});

it.each([
  '-show_packets -of default=nk=1',
  '-show_frames -of default=nk=1:nw=1',
  '-select_streams v -show_entries packet=pts_time,size -of default=nk=1:nw=1',
  '-select_streams v -show_entries packet=pts,size -of default=nk=1:nw=1',
  '-show_entries packet=stream_index,size -of default=nk=1:nw=1',
])('refuses the unnamed lines of ffprobe %s', async (args) => {
  await expect(readTrace(run('ffprobe', `${args} a.mp4`))).rejects.toThrow('without their names');
});

it.each(['framecrc', 'framemd5'])('reads ffmpeg -f %s', async (format) => {
  expect(await summary(run('ffmpeg', `-i a.mp4 -c copy -f ${format} -`))).toEqual(FILM);
});

it.each([1, 2])('reads version %i of -vstats', async (version) => {
  const small = version === 2 ? '-map 0:v -filter:v:1 scale=64:36 ' : '';
  run('ffmpeg', `-y -i a.mp4 -map 0:a -map 0:v ${small}-vstats_version ${version} -vstats_file v.log b.mp4`);
  const read = await summary(readFileSync(join(cwd, 'v.log')));
  expect(read).toMatchObject({ frames: 60, fps: 30 });
  // The log counts the encoder's bytes, and MP4 lengthens one three-byte start code of the first frame to four.
  expect(total(sizesOf('b.mp4')) - read.bits / 8).toBeOneOf([0, 1]);
});

it.each([
  ['libx264', 30],
  ['mpeg4', 25],
])("reads the first pass of %s, which leaves out the stream's headers", async (codec, fps) => {
  run('ffmpeg', `-y -i a.mp4 -an -c:v ${codec} -b:v 300k -pass 1 -passlogfile p p.mp4`);
  const read = await summary(readFileSync(join(cwd, 'p-0.log')));
  expect(read).toMatchObject({ frames: 60, fps });
  expect(read.bits / (8 * total(sizesOf('p.mp4')))).toBeCloseTo(1, 1.5);
});

it("reads x264's frames among ffmpeg's messages, and refuses its progress alone", async () => {
  const messages = (level) =>
    spawnSync('ffmpeg', `-y -v ${level} -i a.mp4 -an c.mp4`.split(' '), { cwd }).stderr;
  const read = await summary(messages('debug'));
  expect(read.frames).toBe(60);
  expect(read.bits / (8 * total(sizesOf('c.mp4')))).toBeCloseTo(1, 1.2);
  await expect(readTrace(messages('info'))).rejects.toThrow('running totals');
});
