import { expect, test } from 'vitest';
import { playAsReleased } from './support/released-gateway.js';
import { inScene, SERVER } from './support/scene.js';

test('released gateways play a title that is sent by deadline, on a capped link', () =>
  inScene(async (scene) => {
    const film = await scene.feature('film', { seconds: 100, bytesPerSecond: 10_000 });
    const link = 8 * 8 * film.bytesPerSecond;
    await scene.serveByDeadline({ link });
    const plays = ['a', 'b', 'c'].map((address) =>
      playAsReleased(scene.link.host({ address }), SERVER, 'film', 8),
    );
    const formats = ['rondo.titles/1', 'rondo.title/1', 'rondo.update/1'];
    expect(await Promise.all(plays)).toEqual(Array(3).fill({ formats, wrong: 0, late: 0 }));
    expect(scene.busiestSecond).toBeLessThanOrEqual(link);
  }));

test('a gateway starts and jumps with a released server, which knows no outlines or wants', () =>
  inScene(async (scene) => {
    const film = await scene.feature('film', { seconds: 200 });
    await scene.serve('patching');
    const { fetch, listen } = scene.link.host();
    const known = /^\/(titles(\/[^/]+(\/viewers)?)?|viewers\/.*|bytes\/.*)$/;
    const old = await listen({ host: '', port: 4000 }, async (request) => {
      const url = new URL(request.url);
      if (!known.test(url.pathname))
        return Response.json({ error: 'there is no such route' }, { status: 404 });
      url.port = '4750';
      return fetch(url, {
        method: request.method,
        body: (await request.text()) || undefined,
        signal: request.signal,
      });
    });
    const { watch, gateway } = await scene.gateway({ url: 'http://127.0.0.1:4000' });
    const seen = await watch({
      stretches: [
        { from: 0, seconds: 10 },
        { from: 100, seconds: 10 },
      ],
    });
    expect([film.matches(seen), seen.freezes, seen.waits[1] < 1]).toEqual([true, 0, true]);
    expect(gateway.summaries()[0].multicastBytes).toBeGreaterThan(10 * film.bytesPerSecond);
    await gateway.close();
    await old.close();
  }));
