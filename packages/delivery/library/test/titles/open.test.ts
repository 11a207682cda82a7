import { copyFile, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inScratchFolder } from '@rondocast/testing';
import { expect, test } from 'vitest';
import { Library, openTitle } from '../../src/index.js';
import { media, SAMPLE, write } from '../support.js';

/** Opens a folder with these files, and gives the title and the text of each of its files. */
function opened(files: Record<string, string>) {
  return inScratchFolder(async (scratch) => {
    const folder = join(scratch, 'film');
    await write(folder, files);
    const title = await openTitle(folder, { cache: join(scratch, 'cache') });
    const texts = [];
    for (const { offset, bytes } of title.layout.files) {
      texts.push(Buffer.from(await title.read(offset, offset + bytes)).toString());
    }
    return { manifest: title.manifest, layout: title.layout, texts };
  });
}

test('a byte-order mark, CRLF, comments and stray spaces change nothing', async () => {
  const clean = media('#EXTINF:2,', 'a.ts');
  const saved = '\uFEFF#EXTM3U\r\n\r\n# a comment\r\n#EXTINF:2.000,a, title \r\n a.ts \r\n#EXT-X-ENDLIST\r\n';
  const [first, second] = await Promise.all(
    [clean, saved].map((text) => opened({ 'x.m3u8': text, 'a.ts': 'A' })),
  );
  expect(second.manifest).toEqual(first.manifest);
  expect(first.manifest.name).toBe('film');
});

test("a byte range without an offset continues, and the map's range stays apart", async () => {
  const { texts } = await opened({
    'all.mp4': 'INITfirstsecond',
    'init.mp4': 'OTHER',
    'index.m3u8': media(
      '#EXT-X-MAP:URI="all.mp4",BYTERANGE="4@0"',
      ...['#EXTINF:2,', '#EXT-X-BYTERANGE:5@4', 'all.mp4'],
      ...['#EXTINF:2,', '#EXT-X-BYTERANGE:3', '#EXT-X-MAP:URI="init.mp4"', 'all.mp4'],
      ...['#EXTINF:2,', 'all.mp4'],
    ),
  });
  expect(texts).toEqual(['INIT', 'first', 'OTHER', 'sec', 'INITfirstsecond']);
});

test('a variant is served with its own audio, interleaved by time, and one that is missing is left out', async () => {
  const { texts, manifest } = await opened({
    'master.m3u8': [
      '#EXTM3U',
      '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="low",NAME="x",URI="absent.m3u8"',
      '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="high",NAME="en",URI="a/list.m3u8"',
      '#EXT-X-STREAM-INF:AVERAGE-BANDWIDTH=99,BANDWIDTH=1,AUDIO="low"\nabsent.m3u8',
      '#EXT-X-STREAM-INF:BANDWIDTH=20,AUDIO="high"\nv.m3u8',
    ].join('\n'),
    'v.m3u8': media('#EXTINF:2,', 'v%200.ts?x=1', '#EXTINF:2,', 'v1.ts'),
    'a/list.m3u8': media('#EXTINF:1.98,', '0.aac', '#EXTINF:2.01,', '1.aac', '#EXTINF:0.1,', '2.aac'),
    ...{ 'v 0.ts': 'v0', 'v1.ts': 'v1', 'a/0.aac': 'a0', 'a/1.aac': 'a1', 'a/2.aac': 'a2' },
  });
  expect(texts).toEqual(['v0', 'a0', 'v1', 'a1', 'a2']);
  expect(manifest.tracks).toMatchObject([{ type: 'main' }, { type: 'audio', name: 'en' }]);
});

test('a last segment of one frame is no spike on the link', async () => {
  const playlist = media('#EXTINF:2,', 'a.ts', '#EXTINF:0.04,', 'b.ts');
  const { layout } = await opened({ 'x.m3u8': playlist, 'a.ts': 'AAAA', 'b.ts': 'B' });
  expect(layout).toMatchObject({ peakBitsPerSecond: 16, length: 2.5 });
});

test.each([
  ['line 3: "../secret" is outside', media('#EXTINF:2,', '../secret')],
  ['line 3: "%2e%2e/secret" is outside', media('#EXTINF:2,', '%2e%2e/secret')],
  ['line 3: "link.ts" is outside', media('#EXTINF:2,', 'link.ts')],
  ['line 2: "../secret" is outside', media('#EXT-X-MAP:URI="../secret"', '#EXTINF:2,', 'a.ts')],
  ['line 3: "http://127.0.0.1/a.ts" is not a local file', media('#EXTINF:2,', 'http://127.0.0.1/a.ts')],
  ['line 3: "b.ts" is missing', media('#EXTINF:2,', 'b.ts')],
  ['line 2: "soon" must be a number', media('#EXTINF:soon,', 'a.ts')],
  ['line 2: a segment needs an EXTINF', media('a.ts')],
  ['line 4: a byte range needs an offset', media('#EXTINF:2,', '#EXT-X-BYTERANGE:1', 'a.ts')],
  ['too few for its byte range', media('#EXTINF:2,', '#EXT-X-BYTERANGE:9@0', 'a.ts')],
  ['line 2: "k" is missing', media('#EXT-X-KEY:METHOD=AES-128,URI="k"', '#EXTINF:2,', 'a.ts')],
  [
    'line 2: "../secret" is outside the',
    media('#EXT-X-KEY:METHOD=AES-128,URI="../secret"', '#EXTINF:2,', 'a.ts'),
  ],
  ['has 1 bytes, and not 16', media('#EXT-X-KEY:METHOD=AES-128,URI="a.ts"', '#EXTINF:2,', 'a.ts')],
  [
    'line 2: titles under DRM',
    media('#EXT-X-KEY:METHOD=SAMPLE-AES,KEYFORMAT="x",URI="skd://k"', '#EXTINF:2,', 'a.ts'),
  ],
  ['nested past the limit', '#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nx.m3u8'],
  ['has no segments', media()],
  ['does not start with #EXTM3U', 'a.ts'],
])('refuses: %s', async (message, playlist) => {
  const files = { 'x.m3u8': playlist, 'a.ts': 'A', '../secret': 'S', 'link.ts': '->../secret' };
  await expect(opened(files)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

test('an MP4 is segmented once, and keeps its id', () =>
  inScratchFolder(async (cache) => {
    const { manifest, layout } = await openTitle(SAMPLE, { cache });
    expect(manifest.name).toBe('sample');
    expect(layout.length).toBeCloseTo(24, 0);
    expect(layout.files.map(({ container }) => container)).toEqual(['mp4', ...Array(12).fill('m4s')]);
    expect((await openTitle(SAMPLE, { cache })).manifest.id).toBe(manifest.id);
  }));

test('what is no video is refused, and leaves nothing in the cache', () =>
  inScratchFolder(async (folder) => {
    const cache = join(folder, '.cache');
    await writeFile(join(folder, 'notes.mp4'), 'not a video');
    await expect(openTitle(join(folder, 'notes.mp4'), { cache })).rejects.toThrow(
      'notes.mp4: cannot be read as a video',
    );
    expect(await readdir(folder)).toEqual(['notes.mp4']);
    await expect(Library.open(folder, { cache })).rejects.toThrow('has no HLS playlist or MP4');
    await copyFile(SAMPLE, join(folder, 'clip.MP4'));
    expect(await Library.open(folder, { cache })).toBeDefined();
  }));
