// The gateway's page in Chromium, on the screen of a phone.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onPhone } from '../../../../packages/delivery/receiver/test/support/browser.js';
import { BASE, GATEWAY, serveLibrary } from './support/films.js';
import { inNamespace } from './support/namespace.js';

const FILMS = String.raw`
mkdir -p 'films/Show/Season 1' 'films/Amélie (2001)' films/ladder && cd films
tone() { echo "-f lavfi -i sine=$1:d=40"; }
$F -stream_loop 4 -i ../b.mp4 $(tone 440) $(tone 1760) -map 0:v -map 1 -map 2 -map 1 -c:v copy -c:a aac -c:a:2 ac3 \
   -metadata:s:a:0 language=eng -metadata:s:a:1 language=fre -metadata:s:a:2 language=ger \
   -disposition:a:0 0 -disposition:a:2 default 'Amélie (2001)/Amélie.mkv'
printf '1\n00:00:00,000 --> 00:00:39,000\nD\351j\340 <i>vu</i>\n' > 'Amélie (2001)/Amélie.fr.srt'
$F -f lavfi -i testsrc2=s=200x300 -frames:v 1 'Amélie (2001)/poster.jpg'
$F -i ../b.mp4 -c copy 'Show/Season 1/E1.ts'
$F -i ../b.mp4 -c copy 'Show/Season 1/E2.mov'
$F -i ../base.mp4 -c:v libvpx-vp9 -deadline realtime -cpu-used 8 -g 50 -c:a libopus '<b>vp9.webm'
$F -i ../base.mp4 -vn song.mp3
for seconds in 13 24; do $F -i ../b.mp4 -f lavfi -i sine=d=$seconds -map 0:v -map 1 -c:v copy Show/tail-$seconds.mp4; done
$F -i ../base.mp4 -c:v copy -c:a ac3 ac3.mp4
$F -i ../base.mp4 -c:v copy -c:a pcm_s16le pcm.mov
$F -f lavfi -i testsrc2=s=320x180:r=25:d=4,noise=alls=60:allf=t -map 0 -map 0 $X -s:v:0 160x90 -b:v:0 100k -b:v:1 1500k ../rungs.mp4
$F -stream_loop 29 -i ../rungs.mp4 -map 0 -c copy -b:v:0 100k -b:v:1 1500k -hls_time 2 -hls_playlist_type vod \
   -var_stream_map 'v:0 v:1' -master_pl_name master.m3u8 ladder/%v.m3u8
`;

const VIDEO = `document.querySelector('video')`;

/** The pitch of what is being played, to the nearest 440 Hz. */
const PITCH = `(() => {
  if (!window.ear) {
    const context = new AudioContext();
    window.ear = context.createAnalyser();
    context.createMediaElementSource(${VIDEO}).connect(ear).connect(context.destination);
  }
  const levels = new Float32Array(ear.frequencyBinCount);
  ear.getFloatFrequencyData(levels);
  return 440 * Math.round((levels.indexOf(Math.max(...levels)) * ear.context.sampleRate) / ear.fftSize / 440);
})()`;

test('a guest finds a film, chooses its language and subtitles, resumes it, and adapts to a slow link', () =>
  inNamespace(async (namespace) => {
    await namespace.sh(BASE + FILMS);
    await serveLibrary(namespace, 'films');
    const launcher = join(namespace.folder, 'chromium');
    await writeFile(launcher, `#!/bin/sh\nexec nsenter -t ${namespace.pid} -n chromium "$@"\n`, {
      mode: 0o755,
    });
    await onPhone(launcher, async (page) => {
      const soon = (script: string) => expect.poll(() => page.evaluate(script), { timeout: 60_000 });
      const cards = (list: string) =>
        soon(`[...document.querySelectorAll('${list} a')].map((a) => a.childNodes[1].data)`);
      const open = (title: string) => page.goto(`${GATEWAY}/?${new URLSearchParams({ title })}`);
      const look = async (name: string) => {
        expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth')).toBe(true);
        if (process.env.RONDO_SCREENSHOTS)
          await page.screenshot({ path: join(process.env.RONDO_SCREENSHOTS, `${name}.png`) });
      };

      await page.goto(GATEWAY);
      await cards('#titles').toEqual(['Show', '<b>vp9', 'ac3', 'Amélie (2001)', 'ladder', 'pcm', 'song']);
      await soon(`document.querySelector('#titles img').naturalWidth`).toBe(200);
      await page.getByRole('searchbox').fill('AMELIE');
      await cards('#titles').toEqual(['Amélie']);
      await page.locator('#titles a').click();

      // The default is AC-3, which this browser lacks.
      await soon(PITCH).toBe(440);
      await soon(`document.querySelector('#language option:disabled')?.text`).toMatch(/German.*AC-3/);
      await page.getByLabel('Language').selectOption({ label: 'French' });
      await soon(PITCH).toBe(1760);
      await page.getByLabel('Subtitles').selectOption({ label: 'French' });
      const shown = `[...${VIDEO}.textTracks].find(({ mode }) => mode === 'showing')?.activeCues[0]?.getCueAsHTML().textContent`;
      await soon(shown).toBe('Déjà vu');
      await page.evaluate(`${VIDEO}.currentTime = 20`);
      await soon(`${VIDEO}.currentTime`).toBeGreaterThan(20.5);
      await look('player');

      await page.getByRole('link', { name: 'Library' }).click();
      await cards('#resume').toEqual(['Amélie']);
      await look('library');
      await page.locator('#resume a').click();
      await soon(PITCH).toBe(1760);
      await soon(shown).toBe('Déjà vu');
      expect(await page.evaluate(`${VIDEO}.played.start(0)`)).toBeGreaterThan(20);

      await page.goto(GATEWAY);
      for (const name of ['Show', 'Season 1', 'E1'])
        await page.locator('#titles a', { hasText: name }).click();
      const plays = () =>
        soon(`${VIDEO}.currentTime > 0.5 && ${VIDEO}.webkitAudioDecodedByteCount > 0`).toBe(true);
      await plays();
      await page.getByRole('link', { name: 'Next: E2' }).click();
      await plays();
      for (const title of ['<b>vp9', 'song']) await open(title).then(plays);
      // Their sound outlasts their picture.
      for (const title of ['Show/tail-13', 'Show/tail-24']) {
        await open(title).then(plays);
        await page.evaluate(`${VIDEO}.currentTime = ${VIDEO}.duration - 1.5`);
        await soon(`${VIDEO}.ended`).toBe(true);
      }
      for (const [title, codec] of [
        ['ac3', 'AC-3'],
        ['pcm', 'PCM'],
      ]) {
        await open(title);
        await soon(`document.querySelector('#state').textContent`).toMatch(
          new RegExp(`cannot play ${codec}.*VLC`),
        );
      }
      await look('codec');

      const link = await page.context().newCDPSession(page);
      await link.send('Network.enable');
      const throttle = (bitsPerSecond: number) =>
        link.send('Network.emulateNetworkConditions', {
          offline: false,
          latency: 5,
          downloadThroughput: bitsPerSecond / 8,
          uploadThroughput: -1,
        });
      await open('ladder');
      await soon(`${VIDEO}.videoHeight`).toBe(180);
      await throttle(500e3);
      await soon(`${VIDEO}.videoHeight`).toBe(90);
    });
  }));
