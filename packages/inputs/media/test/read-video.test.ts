import { InputError } from '@rondocast/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { damaged, RESAVED } from '@rondocast/testing/resave';
import { readVideo } from '../src/index.js';
import { clip, fillerBytes, playlist } from './clips.js';

const folder = (files) => Object.entries(files).map(([name, content]) => new File([content], name));
const ts = await clip('ts');
const [first, rest] = [await clip('ts', 0, 10), await clip('ts', 10, 30)];
const fragmented = await clip('fragmented');
const segments = { 'a.ts': first, 'b c.ts': rest };
const media = playlist('#EXTINF:0.4,', 'a.ts', '#EXTINF:0.8,', 'b%20c.ts?token=1');
const master = (...uris) =>
  `#EXTM3U\n${uris.map((uri, index) => `#EXT-X-STREAM-INF:BANDWIDTH=${index + 1}\n${uri}\n`).join('')}`;

/** Containers differ in the few bytes that they put before a picture, so sizes are compared with the second's. */
function expectClip({ video: { frames } }) {
  const all = Array.from({ length: 30 }, (_, frame) => frame);
  const others = all.filter((frame) => frame % 10 !== 0);
  expect([frames.fps, ...frames.keys]).toEqual([25, ...all.map((frame) => Number(frame % 10 === 0))]);
  expect(others.map((frame) => (frames.bits[frame] - frames.bits[1]) / 8)).toEqual(
    others.map((frame) => fillerBytes(frame) - fillerBytes(1)),
  );
}

describe('a single file', () => {
  it.each([
    ['mp4', 'mp4'],
    ['fragmented', 'mp4'],
    ['ts', 'ts'],
    ['matroska', 'matroska'],
  ])('is read as %s by its content', async (kind, format) => {
    const trace = await readVideo(new File([await clip(kind)], 'misnamed.txt'));
    expectClip(trace);
    expect([trace.format, trace.notices]).toEqual([format, []]);
  });

  it('may be a trace', async () => {
    expect((await readVideo(new Blob(['size\n5\n7\n']))).video.frames.bits).toEqual(Float64Array.of(40, 56));
  });

  it('takes the options for frames and frame rate', async () => {
    expect((await readVideo(new Blob([ts]), { frames: 5, fps: 10 })).video.length).toBe(0.5);
  });

  it('may be a recording that starts in the middle of a packet', async () => {
    const trace = await readVideo(new Blob([ts.subarray(-100), ts]));
    expectClip(trace);
    expect(trace.notices).toEqual([expect.stringContaining('middle of a packet')]);
  });

  it('is refused when an MP4 is cut short or the container is unknown', async () => {
    await expect(readVideo(folder({ 'a.mp4': (await clip('mp4')).subarray(0, -9) }))).rejects.toThrow(
      'a.mp4: the file is cut short: its mdat box lacks the last 9 bytes',
    );
    await expect(readVideo(folder({ 'a.avi': 'RIFF\0\0\0\0AVI LIST' }))).rejects.toThrow(
      /a.avi: the file is AVI.*ffprobe/,
    );
  });

  it('gives a video or an InputError whatever bytes are damaged', async () => {
    const files = [ts, fragmented, await clip('mp4', 0, 12)];
    const edits = fc.array(fc.tuple(fc.nat(1200), fc.nat(255)), { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(0, 1, 2), edits, async (index, edits) => {
        const bytes = Buffer.from(files[index]);
        for (const [at, byte] of edits) bytes[at] = byte;
        const outcome = await readVideo(new Blob([bytes])).catch((error) => error);
        expect(outcome instanceof InputError || outcome.video?.length > 0).toBe(true);
      }),
      { numRuns: 200 },
    );
  });
});

describe('HLS', () => {
  const ranges = playlist(
    '#EXTINF:0.4,',
    `#EXT-X-BYTERANGE:${first.length}@5`,
    'all.ts',
    '#EXTINF:0.8,',
    `#EXT-X-BYTERANGE:${rest.length}`,
    'all.ts',
  );

  it.each(Object.entries(RESAVED))('reads a playlist saved with %s', async (_, resave) => {
    expectClip(await readVideo(folder({ 'i.m3u8': resave(media), ...segments })));
  });

  it('reads the highest rendition of a master playlist, or the one asked for', async () => {
    const files = folder({
      'm.m3u8': `${master('low.m3u8', 'high/i.m3u8')}#EXT-X-STREAM-INF:BANDWIDTH=9,CODECS="mp4a.40.2"\nsound.m3u8`,
      'low.m3u8': playlist('#EXTINF:1,', 'a.ts'),
      'high/i.m3u8': playlist('#EXTINF:1,', '../a.ts', '#EXTINF:1,', './b.ts'),
      'a.ts': first,
      'high/b.ts': rest,
    });
    expectClip(await readVideo(files));
    expect((await readVideo(files, { rendition: 1 })).video.length).toBe(0.4);
  });

  it('follows byte ranges', async () => {
    expectClip(
      await readVideo(folder({ 'i.m3u8': ranges, 'all.ts': Buffer.concat([Buffer.alloc(5), first, rest]) })),
    );
  });

  it('puts the init segment first', async () => {
    const at = fragmented.indexOf('moof') - 4;
    const text = playlist('#EXT-X-MAP:URI="init.mp4"', '#EXTINF:1,', 'a.m4s');
    expectClip(
      await readVideo(
        folder({ 'i.m3u8': text, 'init.mp4': fragmented.subarray(0, at), 'a.m4s': fragmented.subarray(at) }),
      ),
    );
  });

  it('joins the clocks at a discontinuity', async () => {
    const text = playlist('#EXTINF:1,', 'a.ts', '#EXT-X-DISCONTINUITY', '#EXTINF:1,', 'b.ts');
    const { video, notices } = await readVideo(
      folder({ 'i.m3u8': text, 'a.ts': first, 'b.ts': await clip('ts', 5000, 5020) }),
    );
    expect([video.length, notices]).toEqual([1.2, []]);
  });

  it.each([
    [playlist('#EXTINF:1,', 'gone.ts'), 'i.m3u8, line 4: the file "gone.ts" is missing'],
    [playlist('#EXTINF:1,', 'https://example.org/a.ts'), 'line 4: "https://example.org/a.ts" is a URL'],
    [playlist('#EXTINF:1,', '#EXTINF:1,', 'a.ts'), 'line 3: no file follows this tag'],
    [
      playlist('#EXTINF:1,', '#EXT-X-BYTERANGE:999999@0', 'a.ts'),
      'line 5: the byte range is not within "a.ts"',
    ],
    [
      playlist('#EXT-X-KEY:METHOD=AES-128,URI="k"', '#EXTINF:1,', 'a.ts'),
      'line 5: the segments are encrypted',
    ],
    [playlist('#EXTINF:1,', 'i.m3u8'), 'i.m3u8: the segment is neither MPEG-TS nor MP4'],
    [playlist(), 'i.m3u8: the playlist lists no segments'],
    [master('i.m3u8'), 'playlists are nested past the limit of 2'],
  ])('refuses %j with the cause', async (text, message) => {
    await expect(readVideo(folder({ 'i.m3u8': text, ...segments }))).rejects.toThrow(message);
  });

  it('answers any damage to a playlist with a video or an InputError', async () => {
    const others = {
      'v/i.m3u8': playlist('#EXTINF:1,', '../a.ts'),
      'all.ts': Buffer.concat([Buffer.alloc(5), first, rest]),
      ...segments,
    };
    await fc.assert(
      fc.asyncProperty(
        damaged([
          media,
          ranges,
          master('v/i.m3u8'),
          playlist('#EXT-X-MAP:URI="a.ts",BYTERANGE="376@0"', '#EXTINF:1,', 'a.ts'),
        ]),
        async (bytes) => {
          const outcome = await readVideo(folder({ 'i.m3u8': bytes, ...others })).catch((error) => error);
          if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
          else expect(outcome.video.length).toBeGreaterThan(0);
        },
      ),
      { numRuns: 500 },
    );
  });
});
