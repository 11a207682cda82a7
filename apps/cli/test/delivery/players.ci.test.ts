import { expect, test } from 'vitest';
import { featureFilm } from './support/media.js';
import { inNamespace } from './support/namespace.js';
import { gstreamer, PLAYERS } from './support/players.js';

const GATEWAY = 'http://127.0.0.1:4751';
const url = `${GATEWAY}/film/index.m3u8`;

test.concurrent('ffmpeg, mpv, VLC, GStreamer and the page in Chromium all start and jump', () =>
  inNamespace(async (namespace) => {
    await featureFilm(namespace, 'film');
    await namespace.script('plain-http.ts', namespace.folder).printed(/Listening/);
    await namespace.serve('film');
    for (const [name, startAndJump] of Object.entries(PLAYERS)) {
      const timed = async (address: string) => {
        const since = performance.now();
        await startAndJump(namespace, address);
        return ((performance.now() - since) / 1000).toFixed(1);
      };
      const plain = name === 'Chromium' ? undefined : await timed('http://127.0.0.1:8080/film/index.m3u8');
      // Each player gets a gateway with an empty store.
      const gateway = await namespace.watch();
      console.log(name, { plain, seconds: await timed(url) });
      const [{ stalls, heldBytes, bytes }] = JSON.parse(await namespace.get(`${GATEWAY}/status`)).titles;
      expect([name, stalls, heldBytes < bytes / 20]).toEqual([name, 0, true]);
      await gateway.stop();
    }
  }),
);

test.concurrent("GStreamer sits out a protocol's wait of 30 s", () =>
  inNamespace(async (namespace) => {
    await featureFilm(namespace, 'film');
    await namespace.serve('film', '--protocol', 'fpb', '--wait', '30s');
    await namespace.watch();
    await gstreamer(namespace, url).printed(/0:00:03\.\d \//);
    const [{ wait, stalls }] = JSON.parse(await namespace.get(`${GATEWAY}/status`)).titles;
    // It gives up after 15 s of silence.
    expect([wait > 20, stalls]).toEqual([true, 0]);
  }),
);
