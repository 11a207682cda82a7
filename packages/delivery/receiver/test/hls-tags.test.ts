// What a source playlist says must reach the player, through the manifest and the gateway's own playlists.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { openLiveTitle, openTitle } from '@rondocast/server';
import { inScratchFolder } from '@rondocast/testing';
import { Layout, parseMessage } from '@rondocast/wire';
import { expect, test } from 'vitest';
import { playlistsOf } from '../src/playlists.js';

const list = (...lines: string[]) => ['#EXTM3U', ...lines, ''].join('\n');
const KEY = 'sixteen bytes!!!';

/** `lists` gives the gateway's playlists for a title. */
function withTitle(files: Record<string, string>, open, work) {
  return inScratchFolder(async (scratch) => {
    await mkdir(join(scratch, 'film'));
    for (const [name, text] of Object.entries({ 'a.ts': 'A', 'a.vtt': 'WEBVTT', k: KEY, ...files })) {
      await writeFile(join(scratch, 'film', name), text);
    }
    const lists = (title) => {
      const manifest = parseMessage('manifest', JSON.parse(JSON.stringify(title.manifest)));
      return playlistsOf({
        manifest,
        files: new Layout(manifest.parts).files,
        ended: manifest.ended,
        peakBitsPerSecond: 1,
      });
    };
    await work(await open(join(scratch, 'film'), { cache: join(scratch, 'cache') }), lists);
  });
}

test('every variant and attribute is kept, and a schedule takes the best variant', () => {
  const lines = [
    '#EXT-X-START:TIME-OFFSET=1.5',
    '#EXT-X-INDEPENDENT-SEGMENTS',
    '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="hi",NAME="A",LANGUAGE="en",DEFAULT=YES,AUTOSELECT=YES,CHANNELS="16/JOC",URI="track-1.m3u8"',
    '#EXT-X-MEDIA:TYPE=SUBTITLES,GROUP-ID="s",NAME="S",DEFAULT=NO,AUTOSELECT=NO,FORCED=YES,CHARACTERISTICS="public.easy-to-read",URI="track-2.m3u8"',
    '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="lo",NAME="A",DEFAULT=NO,AUTOSELECT=YES,CHANNELS="2",URI="track-4.m3u8"',
    '#EXT-X-MEDIA:TYPE=CLOSED-CAPTIONS,GROUP-ID="c",NAME="C",DEFAULT=NO,AUTOSELECT=NO,INSTREAM-ID="CC1"',
    '#EXT-X-STREAM-INF:BANDWIDTH=10,AUDIO="lo",SUBTITLES="s",CLOSED-CAPTIONS=NONE',
    'track-3.m3u8',
    '#EXT-X-STREAM-INF:BANDWIDTH=90,AVERAGE-BANDWIDTH=80,CODECS="x,y",RESOLUTION=4x3,FRAME-RATE=23.976,VIDEO-RANGE=PQ,AUDIO="hi",SUBTITLES="s",CLOSED-CAPTIONS="c"',
    'track-0.m3u8',
  ];
  const tracks = [0, 1, 2, 3, 4].map((track) => [
    `track-${track}.m3u8`,
    list('#EXTINF:2,', track === 2 ? 'a.vtt' : 'a.ts', '#EXT-X-ENDLIST'),
  ]);
  return withTitle(
    { 'master.m3u8': list(...lines), ...Object.fromEntries(tracks) },
    openTitle,
    async (title, lists) => {
      expect(lists(title).get('index.m3u8')).toBe(list(...lines));
      const best = title.withBestVariant();
      expect(lists(best).get('index.m3u8')).toBe(list(...lines.filter((line) => !/"lo"|track-3/.test(line))));
      expect(Buffer.from(await best.read(0, best.layout.bytes)).toString()).toBe('AAWEBVTT');
    },
  );
});

test.each([
  ['a title', openTitle],
  ['a live event', openLiveTitle],
])('%s keeps its gaps, dates and keys, and its manifest has no key in it', (_, open) => {
  const source = list(
    '#EXT-X-TARGETDURATION:6',
    '#EXT-X-MEDIA-SEQUENCE:26',
    '#EXT-X-KEY:METHOD=AES-128,URI="k"',
    '#EXT-X-PROGRAM-DATE-TIME:2024-01-01T00:00:00.000+01:00',
    ...[
      '#EXTINF:2,',
      'a.ts',
      '#EXT-X-KEY:METHOD=NONE',
      '#EXT-X-GAP',
      '#EXTINF:2,',
      'missing.ts',
      '#EXTINF:2,',
      'a.ts',
    ],
  );
  return withTitle({ 'index.m3u8': source }, open, async (title, lists) => {
    const text = lists(title).get('index.m3u8');
    const [, name] =
      /URI="key-(\w+)\.key",IV=0x0{30}1a\n#EXT-X-PROGRAM-DATE-TIME:2024-01-01T00:00:00.000\+01:00\n/.exec(
        text,
      );
    expect(text).toContain(
      '#EXT-X-KEY:METHOD=NONE\n#EXT-X-GAP\n#EXTINF:2.000000,\nsegment-000001.ts\n#EXTINF',
    );
    expect(text).not.toContain('DISCONTINUITY');
    expect(text).toContain(`#EXT-X-TARGETDURATION:${title.ended ? 2 : 6}\n`);
    expect(Buffer.from(await title.key(name)).toString()).toBe(KEY);
    const sent = JSON.stringify(title.manifest) + Buffer.from(await title.read(0, title.layout.bytes));
    for (const form of ['latin1', 'hex', 'base64'] as const)
      expect(sent).not.toContain(Buffer.from(KEY).toString(form));
  });
});
