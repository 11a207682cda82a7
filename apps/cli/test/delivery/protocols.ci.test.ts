import { symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { playInChromium } from '../../../../packages/delivery/receiver/test/support/browser.js';
import { bunny, bunnyHashes, decoded, fragmentedTitle, hashesIn } from './support/media.js';
import { inNamespace, type Namespace } from './support/namespace.js';
import { chromiumIn } from './support/players.js';

const GATEWAY = 'http://127.0.0.1:4751';
const TITLES = ['bunny', 'fragmented'];

async function play(namespace: Namespace) {
  return playInChromium(
    await chromiumIn(namespace),
    TITLES.map((title) => `${GATEWAY}/?title=${title}`),
  );
}

test.concurrent.each(['cbhd', 'llbe'])(
  '%s delivers TS and fragmented MP4 to copies, to ffmpeg and to hls.js',
  (protocol) =>
    inNamespace(async (namespace) => {
      const fragmented = join(namespace.folder, 'titles/fragmented');
      await fragmentedTitle(namespace, fragmented, 24);
      await symlink(bunny(), join(namespace.folder, 'titles/bunny'));
      await namespace.serve('titles', '--protocol', protocol, '--wait', '3s');
      await namespace.watch();

      const viewers = [0, 4.3, 9.1].flatMap((after) => TITLES.map((title) => `${title}@${after}`));
      const [copies, streams, pages] = await Promise.all([
        namespace.script('crowd.ts', 'http://127.0.0.1:4750', namespace.folder, ...viewers).json(),
        Promise.all(TITLES.map((title) => decoded(namespace, `${GATEWAY}/${title}/index.m3u8`))),
        play(namespace),
      ]);

      for (const { title, output } of copies) {
        if (title === 'bunny') expect(await hashesIn(output)).toEqual(await bunnyHashes());
        else {
          expect(await hashesIn(output, 'track-0.m3u8')).toEqual(await hashesIn(fragmented, 'video.m3u8'));
          expect(await hashesIn(output, 'track-1.m3u8')).toEqual(await hashesIn(fragmented, 'sound.m3u8'));
        }
      }
      const all = [...copies, ...JSON.parse(await namespace.get(`${GATEWAY}/status`)).titles];
      expect(all).toHaveLength(8);
      expect(all.filter(({ stalls }) => stalls > 0)).toEqual([]);
      for (const { multicastBytes, bytes } of all) expect(multicastBytes / bytes).toBeGreaterThan(0.8);

      expect(streams[0]).toEqual(await decoded(namespace, join(bunny(), 'playlist.m3u8')));
      expect(streams[1]).toEqual(await decoded(namespace, join(fragmented, 'master.m3u8')));
      for (const [index, page] of pages.entries()) {
        expect(page).toMatchObject({ state: '', throughHlsJs: true, errors: [], origins: [GATEWAY] });
        expect(page.seconds).toBeCloseTo([36, 24][index], 0);
        expect(Math.min(page.frames, page.soundBytes)).toBeGreaterThan(0);
      }
    }),
);
