import { expect } from 'vitest';
import { inScene } from './scene.js';

/** Viewers who start at different times get whole copies by multicast alone, within the stated wait. */
export function checkThreeViewers(protocol: string): Promise<void> {
  return inScene(async (scene) => {
    const hashes = await scene.film('film', 5, 20_000);
    const server = await scene.serve(protocol, { limits: { wait: 3 } });
    const copies = await Promise.all([0.3, 2.1, 5.7].map((after) => scene.save({ after })));
    const { titles, total } = server.status();
    for (const copy of copies) {
      expect(copy).toMatchObject({ hashes, stalls: 0, repairBytes: 0, lostPackets: 0 });
      expect(copy.wait).toBeLessThanOrEqual((titles[0].wait ?? Infinity) + 0.05);
    }
    expect(total).toMatchObject({
      requests: 3,
      viewers: 0,
      lateObjects: 0,
      unicastBytes: 3 * titles[0].bytes,
    });
  });
}
