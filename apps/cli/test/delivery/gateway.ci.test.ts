// The gateway's front, with real sockets and real players.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { rondoBin } from '@rondocast/testing';
import { expect, test } from 'vitest';
import { onPhone } from '../../../../packages/delivery/receiver/test/support/browser.js';
import { BASE, GATEWAY } from './support/films.js';
import { decoded } from './support/media.js';
import { inNamespace, type Namespace, NODE } from './support/namespace.js';

const SERVER = 'http://127.0.0.1:4750';
const SECOND = 'http://127.0.0.1:4760';
const TOKEN = 'open/sesame+1';

/** `one` has a film with a poster, and `two` an HLS title that is encrypted with AES-128. */
const TITLES = String.raw`${BASE}
mkdir -p one/film two/locked
cp base.mp4 one/film/film.mp4
$F -f lavfi -i testsrc2=s=200x300 -frames:v 1 one/film/poster.jpg
cd two/locked
printf 0123456789abcdef > key.bin
printf 'key.bin\nkey.bin\n' > ../../key.info
$F -i ../../base.mp4 -c copy -hls_time 2 -hls_playlist_type vod -hls_key_info_file ../../key.info index.m3u8
`;

const health = async (namespace: Namespace, gateway = GATEWAY) =>
  JSON.parse(await namespace.get(`${gateway}/health`));

test.concurrent('a gateway waits for its server, and prints its addresses when it comes', () =>
  inNamespace(async (namespace) => {
    const gateway = await namespace.rondo('watch', SERVER, '--json').printed(/Waiting for/);
    expect(await health(namespace)).toMatchObject({ problems: [expect.stringContaining('ECONNREFUSED')] });
    const stranger = await namespace.rondo('watch', SERVER, '--port', '0').printed(/Waiting for/);
    expect(await stranger.stop()).toBe(0);
    expect(gateway.stdout).toBe('');
    await namespace.serve();
    await gateway.printed(/\}\n/);
    expect(JSON.parse(gateway.stdout)).toEqual({ url: GATEWAY, playlists: [`${GATEWAY}/sample/index.m3u8`] });
    expect(await health(namespace)).toEqual({ status: 'ok' });
    expect(gateway.stderr.match(/Waiting for/g)).toHaveLength(1);
    expect(await gateway.stop()).toBe(0);
  }),
);

test.concurrent('it waits for a route and for the address of its interface, and not for a token', () =>
  inNamespace(async (namespace) => {
    await namespace.sh('ip link add near type veth peer name far');
    const url = 'http://10.77.0.1:4750';
    const watch = (port: string, ...flags: string[]) =>
      namespace.rondo('watch', url, '--port', port, ...flags);
    const [byName, byRoute, tokenless] = await Promise.all([
      watch('4751', '--token', 'secret', '--interface', 'near').printed(/Waiting.*near is down/),
      watch('4752', '--token', 'secret').printed(/Waiting.*ENETUNREACH/),
      watch('4753').printed(/Waiting/),
    ]);
    const mistyped = watch('4754', '--interface', 'nera');
    expect([await mistyped.exited, mistyped.stderr]).toEqual([
      2,
      expect.stringMatching(/^rondo: .*"nera".*\n$/),
    ]);
    await namespace.sh('ip address add 10.77.0.1/24 dev near; ip link set near up; ip link set far up');
    await namespace.serve('--interface', 'near', '--token', 'secret');
    await Promise.all([byName, byRoute].map((gateway) => gateway.printed(/sample\/index.m3u8/)));
    expect([await tokenless.exited, tokenless.stderr]).toEqual([
      2,
      expect.stringMatching(/\nrondo: .*--token.*\n$/),
    ]);
  }),
);

test.concurrent('a gateway stops at once while its server swallows every packet', () =>
  inNamespace(async (namespace) => {
    await namespace.filter('tcp dport 4750 drop');
    const gateway = await namespace.rondo('watch', SERVER).printed(/Waiting.*does not answer/);
    expect(await gateway.stop()).toBe(0);
    expect(gateway.stderr).not.toContain('rondo:');
  }),
);

test.concurrent('ffmpeg plays from two servers through one gateway on IPv6 that asks for a token', () =>
  inNamespace(async (namespace) => {
    await namespace.sh(TITLES);
    await Promise.all([
      namespace.serve('one', '--token', 'first'),
      namespace.serve('two', '--port', '4760', '--token', 'second'),
    ]);
    const env = [
      'env',
      `RONDO_PLAYER_TOKEN=${TOKEN}`,
      'RONDO_TOKEN=first',
      'RONDO_TOKEN_2=second',
      ...NODE,
      rondoBin,
    ];
    const gateway = await namespace
      .start([...env, 'watch', SERVER, SECOND, '--host', '::1', '--verbose'])
      .printed(/in place of TOKEN/);
    const url = 'http://[::1]:4751';
    const refused = namespace.rondo('strm', url, '--output', 'strm');
    expect([await refused.exited, refused.stderr]).toEqual([2, expect.stringContaining('--player-token')]);
    await namespace.start([...env, 'strm', url, '--output', 'strm']).output();
    const addresses = (await namespace.sh('cat strm/film/*.strm strm/locked.strm')).trim().split('\n');
    const list = await namespace.get(`${url}/token/${encodeURIComponent(TOKEN)}/playlist.m3u`);
    expect(list.match(/^http.*/gm)).toEqual(addresses);
    const { pictures } = await decoded(namespace, 'base.mp4');
    const played = await Promise.all([
      ...addresses.map((address) => decoded(namespace, address)),
      decoded(namespace, `${url}/locked/index.m3u8`, '-headers', `Authorization: Bearer ${TOKEN}\r\n`),
    ]);
    expect(played.map((one) => one.pictures)).toEqual([pictures, pictures, pictures]);
    await expect(decoded(namespace, `${url}/locked/index.m3u8`)).rejects.toThrow('401');
    expect(await health(namespace, url)).toEqual({ status: 'ok' });
    expect(gateway.stdout + gateway.stderr).not.toContain('sesame');
    const tokens = ['--token', 'first', '--token', 'second'];
    const saved = await namespace.save('copy', SERVER, SECOND, ...tokens, '--title', 'locked').json();
    expect(saved).toMatchObject({ title: 'locked', complete: true });
    const misnamed = namespace.rondo('watch', SERVER, SECOND, ...tokens, '--port', '0', '--title', 'flim');
    expect([await misnamed.exited, misnamed.stderr]).toEqual([
      2,
      expect.stringMatching(/servers have: .*film, locked/),
    ]);
  }),
);

test.concurrent(
  "Chromium waits, asks for the token and plays, and so does an intranet's own page",
  ({ expect }) =>
    inNamespace(async (namespace) => {
      await namespace.sh(`${TITLES}\nip address add 10.77.0.8/32 dev lo`);
      const intranet = `require('node:http').createServer((_, response) => response.end('<!doctype html>'))
      .listen(8080, () => console.log('ready'))`;
      await namespace.start([process.execPath, '-e', intranet]).printed(/ready/);
      const flags = [
        '--host',
        '10.77.0.8',
        '--player-token',
        TOKEN,
        '--allow-origin',
        'http://10.77.0.8:8080',
      ];
      await namespace.rondo('watch', SERVER, SECOND, ...flags).printed(/Waiting/);
      await namespace.sh('ip address add 10.77.0.9/32 dev lo');
      const url = 'http://10.77.0.8:4751';
      const launcher = join(namespace.folder, 'chromium');
      await writeFile(launcher, `#!/bin/sh\nexec nsenter -t ${namespace.pid} -n chromium "$@"\n`, {
        mode: 0o755,
      });
      await onPhone(launcher, async (page) => {
        const soon = (script: string) => expect.poll(() => page.evaluate(script), { timeout: 60_000 });
        const text = (id: string) => soon(`document.querySelector('#${id}').textContent`);
        const look = async (name: string) => {
          expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth')).toBe(true);
          if (process.env.RONDO_SCREENSHOTS)
            await page.screenshot({ path: join(process.env.RONDO_SCREENSHOTS, `${name}.png`) });
        };
        const enter = async (token: string) => {
          await page.getByLabel('Token').fill(token);
          await page.getByRole('button', { name: 'Open the library' }).click();
          await page.waitForURL(`${url}/token/${encodeURIComponent(token)}/`);
        };
        await page.goto(url);
        await text('state').toContain('needs a token');
        await look('token');
        await enter('wrong');
        await text('state').toContain('not the right one');
        await enter(TOKEN);
        await text('state').toContain(`Waiting for the server at ${SERVER}`);
        await look('waiting');
        await namespace.serve('one');
        await soon(`document.querySelector('#titles img')?.naturalWidth`).toBe(200);
        await text('problems').toContain(SECOND);
        await look('partial');
        await namespace.serve('two', '--port', '4760');
        await page.locator('#titles a', { hasText: 'locked' }).click();
        await soon(`document.querySelector('video').currentTime`).toBeGreaterThan(0.5);
        await look('playing');

        const headers = JSON.stringify({ Authorization: `Bearer ${TOKEN}`, Range: 'bytes=0-' });
        const read = `fetch('${url}/locked/index.m3u8', { headers: ${headers} }).then((r) => r.text(), String)`;
        await page.goto('http://10.77.0.8:8080');
        expect(await page.evaluate(read)).toContain('#EXT-X-KEY');
        await page.goto('http://10.77.0.9:8080');
        expect(await page.evaluate(read)).toContain('Failed to fetch');
      });
    }),
);
