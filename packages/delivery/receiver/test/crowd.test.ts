import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulatedSeconds, typicalViewers } from './support/habits.js';
import { inScene } from './support/scene.js';
import { lossy } from './support/virtual-link.js';

test('50 gateways with typical habits and 5% loss cost what the simulator says of their log', () =>
  inScene(async (scene) => {
    const film = await scene.feature('film', { bytesPerSecond: 7000 });
    const requestLog = join(scene.folder, 'requests.jsonl');
    const server = await scene.serveByDeadline({ requestLog });
    // Their buffers are sped up with their habits. The simulator's viewers read no media that they never play.
    const viewers = typicalViewers({ count: 50, length: 2400, speed: 30, within: 90, until: 120, seed: 1 });
    const gateways = await Promise.all(
      viewers.map((_, index) => scene.gateway({ path: lossy(0.05, 1, index + 1) })),
    );
    const watching = gateways.map(async ({ watch, gateway }, index) => {
      const seen = await watch({ ...viewers[index], buffer: 2 });
      await scene.link.sleep(6);
      await gateway.close();
      return [film.matches(seen), seen.freezes];
    });
    expect(await Promise.all(watching)).toEqual(Array(50).fill([true, 0]));
    const { mediaBytes, repairBytes, gateways: reported } = server.status().total;
    expect(reported).toMatchObject({ stalls: 0, hashFailures: 0 });
    expect(reported.lostPackets / (reported.packets + reported.lostPackets)).toBeCloseTo(0.05, 2);
    await server.close();
    const predicted = film.bytesPerSecond * (await simulatedSeconds(await readFile(requestLog), 2400));
    expect(Math.abs((mediaBytes + repairBytes) / predicted - 1)).toBeLessThan(0.15);
  }));
