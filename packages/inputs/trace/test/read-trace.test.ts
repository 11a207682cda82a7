import { gzipSync } from 'node:zlib';
import { InputError } from '@rondocast/model';
import { damaged, RESAVED } from '@rondocast/testing/resave';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readTrace } from '../src/index.js';
import { CLIP, SABRE, SAMPLES } from './samples.js';

const read = (text, options = {}) => readTrace(Buffer.from(text), { file: 'f', ...options });
const berlin = SAMPLES['TU Berlin'][1];

describe.each(Object.entries(SAMPLES))('%s', (_, [format, text, keyed]) => {
  it('gives the clip, however it was saved', async () => {
    for (const [name, resave] of Object.entries(RESAVED)) {
      const trace = await readTrace(resave(text));
      const { fps, bits, keys } = trace.video.frames;
      expect({ format: trace.format, fps, bits: [...bits], keys: keys && [...keys] }, name).toEqual({
        format,
        fps: 25,
        bits: CLIP.map(({ size }) => size * 8),
        keys: keyed ? CLIP.map(({ key }) => key) : undefined,
      });
    }
  });

  it('gives the line of a damaged size, or skips and counts it', async () => {
    const { size } = CLIP[7];
    const pattern = new RegExp(`\\b(${size}|${size * 8}|${size / 1000})\\b`);
    const broken = text.replace(pattern, '$1x');
    const line = text.slice(0, text.search(pattern)).split('\n').length;
    const error = await read(broken).catch((error) => error);
    // A record of several lines is named by its first.
    expect(line - error.location.line).toBeGreaterThanOrEqual(0);
    expect(line - error.location.line).toBeLessThanOrEqual(/\[PACKET|"packets"/.test(text) ? 4 : 0);
    const { video, notices } = await read(broken, { skipBadRows: true });
    expect(video.frames.bits).toHaveLength(CLIP.length - 1);
    expect(notices.at(-1)).toMatch(/^Skipped 1 damaged row/);
  });
});

describe('assumptions', () => {
  it('are each a notice, unless an option overrides them', async () => {
    expect((await read('80\n160\n')).notices).toEqual([
      expect.stringContaining('as bits'),
      expect.stringContaining('25 frames/s'),
    ]);
    const { video, notices } = await read('80\n160\n', { unit: 'bytes', fps: 50 });
    expect([[...video.frames.bits], video.length, notices]).toEqual([[640, 1280], 0.04, []]);
  });

  it('rest on the whole file, not on the frames that are kept', async () => {
    expect([...(await read('80\n161\n', { frames: 1 })).video.frames.bits]).toEqual([640]);
  });

  it.each([
    ['time,size', (frame) => frame * 20, 50],
    ['pts,size', (frame) => frame * 3003, 30000 / 1001],
    ['duration,size', () => 4, 0.25],
    ['time,size', (frame) => `0:00:0${(frame / 10).toFixed(3)}`, 10],
  ])('find the clock under %s', async (header, time, fps) => {
    const rows = CLIP.map(({ index, size }) => `${time(index)},${size}`);
    expect((await read([header, ...rows].join('\n'))).video.frames.fps).toBe(fps);
  });

  it('trust time, size and key when the times are an exact clock', async () => {
    const text = CLIP.map(({ index, size, key }) => `${(index / 30).toFixed(6)} ${size} ${key}`).join('\n');
    expect((await read(text)).video.frames.fps).toBe(30);
  });

  it('do not take a comment about sizes for a header', async () => {
    expect((await read(`# Film frame size trace\n${berlin}`)).video).toEqual((await read(berlin)).video);
  });
});

it('reads semicolons with decimal commas, and scientific notation', async () => {
  const { frames } = (await read('Mein Film\nTIME;SIZE (BYTES)\n0,00;1,2E+03\n0,02;1.300\n0,04;900\n')).video;
  expect([frames.fps, ...frames.bits]).toEqual([50, 9600, 10400, 7200]);
});

it.each(['5,34E+02\n1,34E+02\n', '534,0\n134,0\n', 'size\n534,00\n134\n', 'Frame No. Size\n1 534\n2 134\n'])(
  'is not misled by the commas or spaces in %j',
  async (text) => {
    expect((await read(text)).video.frames).toMatchObject({ bits: Float64Array.of(4272, 1072) });
  },
);

it('reads a segment list at its highest bit rate, or at the one asked for', async () => {
  const { video, format } = await read(SABRE);
  expect([format, video.length, ...video.frames.bits]).toEqual(['sabre', 6, 8008, 7000, 9000]);
  expect([...(await read(SABRE, { rendition: 1 })).video.frames.bits]).toEqual([2000, 2100, 1900]);
});

it.each([
  ['', 'f: the file has no rows'],
  ['Time [ms]\n0\n40\n', 'f, line 2: no field is a frame size'],
  ['size\n', 'f: the file has no video frames'],
  ['5\n6.5\n7\n9\n', 'f, line 2: "6.5" is not a whole size'],
  ['time,size\n0.04,5\n0.08\n0.12,7\n', 'f, line 3: the row has 1 field instead of 2'],
  ['1 I 0 534\n2 P 40 15\nTotal 549\n', 'f, line 3: the row has 2 fields instead of 4'],
  ['n,size,psnr\n1,5,40\n7,41\n3,9,40\n', 'f, line 3: the row has 2 fields instead of 3'],
  ['5\n-6\n7\n', 'f, line 2: "-6" is not a frame size'],
  [`${berlin}26\t\tB\t\t1000`, 'f, line 26: the row has 3 fields instead of 4'],
  ['1 I 0 50\n2 X 40 60\n3 P 80 9\n', 'f, line 2: "X" is not a frame type'],
  ['time,size\n0,5\n0.04,1,200\n0.08,7\n0.12,7\n', 'f, line 3: the row has 3 fields'],
  ['512,77\n9,1400\n35,210\n999,5\n', 'f, line 1: cannot tell the frame size in "512 77"'],
  ['{"a": 1}\n{"a": 2}\n', 'f, line 1: no field is a frame size'],
  ['<!DOCTYPE html>\n<p>404</p>\n', 'f: the file is HTML'],
  [SABRE.replace('2100,', ''), 'f, line 12: the segment must have 2 sizes'],
])('refuses %j with the cause', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

it('refuses more than 5 million frames', async () => {
  await expect(readTrace(gzipSync('9\n'.repeat(5_000_001)))).rejects.toThrow('limit of 5 million frames');
});

it('answers any damage with a sound video or an InputError', async () => {
  const texts = [SABRE, ...Object.values(SAMPLES).map(([, text]) => text)];
  await fc.assert(
    fc.asyncProperty(damaged(texts), fc.boolean(), async (bytes, skipBadRows) => {
      const outcome = await readTrace(bytes, { skipBadRows }).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
      else expect(Number.isFinite(outcome.video.length + outcome.video.bitsPerSecond)).toBe(true);
    }),
    { numRuns: 1000 },
  );
});

it('says that a trace with one rendition has no other', async () => {
  const plain = await read(berlin);
  const second = await read(berlin, { rendition: 2 });
  expect(second.video).toEqual(plain.video);
  expect(second.notices).toEqual([
    'This trace has only one rendition, so --rendition has no effect.',
    ...plain.notices,
  ]);
  expect((await read(berlin, { rendition: 1 })).notices).toEqual(plain.notices);
  expect((await read(SABRE, { rendition: 2 })).notices.join()).not.toContain('no effect');
});
