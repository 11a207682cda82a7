import { execFileSync } from 'node:child_process';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { checkLibrary, Library, openTitle } from '../src/index.js';
import { media, mp3, withFiles } from './support.js';

const hls = media('#EXTINF:2,', 'a.ts');

test('every media file is a title or is named', () =>
  withFiles(
    {
      'twin.mp3': mp3(),
      'twin.mp4': mp3(),
      'twin/index.m3u8': hls,
      'twin/a.ts': 'A',
      'twin/left-over.ts': 'B',
      'twin/Making of.mp4': mp3(),
      'Show/Season 1/1.ts': mp3(),
      'Show/Season 1/2.ts': mp3(),
      'Show/loop': '->..',
      'Show/._1.mp4': 'x',
      '@eaDir/a.mp4': 'x',
      'favourites.m3u': '#EXTM3U\n#EXTINF:1,x\ntwin.mp4',
      'ladder/master.m3u8': '#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nv/index.m3u8',
      'ladder/v/index.m3u8': hls,
      'ladder/v/a.ts': 'A',
      'half/seg0.ts': 'A',
      'half/seg1.ts': 'A',
      '.secret.mkv': mp3(),
      'dangling.mkv': '->nowhere',
      'empty.mov': '',
      'lost.en.srt': '',
    },
    async (folder, cache) => {
      const { titles, unserved } = await checkLibrary(folder, { cache });
      expect(titles.map(({ name }) => name).sort()).toEqual([
        'Show/Season 1/1',
        'Show/Season 1/2',
        'ladder',
        'twin',
        'twin.mp3',
        'twin.mp4',
        'twin/Making of',
      ]);
      expect(Object.fromEntries(unserved.map(({ path, cause }) => [relative(folder, path), cause]))).toEqual({
        half: 'holds 2 HLS segments, but no playlist',
        '.secret.mkv': 'is hidden',
        'dangling.mkv': 'no such file or folder',
        'empty.mov': 'cannot be read as a video: it is empty',
        'lost.en.srt': 'is subtitles for no film beside it',
      });
    },
  ));

test('a folder that is one HLS title is no library', () =>
  withFiles({ 'index.m3u8': hls, 'a.ts': 'A' }, async (folder, cache) => {
    expect(await Library.open(folder, { cache })).toBeUndefined();
  }));

test('all titles are listed before they are prepared, and one that is asked for goes first', () => {
  const files = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`${100 + index}.mp3`, mp3(10)]));
  return withFiles(files, async (folder, cache) => {
    const [offers, ready, stop] = [[], [], new AbortController()];
    const library = await Library.open(folder, { cache });
    library.serveOn(
      { signal: stop.signal, offer: (offer) => offers.push(offer), remove() {}, reportUnserved() {} },
      {},
    );
    expect(offers).toHaveLength(60);
    const all = Promise.all(offers.map((offer) => offer.ready.then(() => ready.push(offer.name))));
    await offers[59].open();
    await all;
    stop.abort();
    expect(ready.indexOf('159')).toBeLessThan(ready.indexOf('130'));
    expect(offers.map(({ length }) => length)).toEqual(Array(60).fill(0.24));
  });
});

test('a named pipe in place of subtitles or a playlist is named, and not waited on', () =>
  withFiles({ 'film.mp3': mp3(), 'show/a.ts': 'A' }, async (folder, cache) => {
    execFileSync('mkfifo', ['film.en.srt', 'show/index.m3u8'], { cwd: folder });
    const { titles, unserved } = await checkLibrary(folder, { cache });
    expect(titles).toMatchObject([
      { name: 'film', notices: ['The subtitles in film.en.srt are left out: it is not a plain file.'] },
    ]);
    expect(unserved).toMatchObject([{ cause: expect.stringContaining('index.m3u8: is not a plain file') }]);
    await expect(openTitle(join(folder, 'show'), { cache })).rejects.toThrow('is not a plain file');
  }));

test('two faults in one folder are each logged once, however often it is scanned', () =>
  withFiles(
    { 'film.mp3': mp3(), 'show/one.m3u8': hls, 'show/two.m3u8': media('#EXTINF:2,', 'b.ts') },
    async (folder, cache) => {
      const [logged, stop] = [[], new AbortController()];
      const library = await Library.open(folder, { cache, log: ({ message }) => logged.push(message) });
      let scans = 0;
      await new Promise((done) => {
        // Enough scans for the titles that failed to be tried again.
        const sleep = async () => void (++scans > 40 && done(stop.abort()));
        library.serveOn({ signal: stop.signal, offer() {}, remove() {}, reportUnserved() {} }, {}, { sleep });
      });
      expect(logged).toEqual([
        expect.stringContaining('"a.ts" is missing'),
        expect.stringContaining('"b.ts" is missing'),
      ]);
    },
  ));
