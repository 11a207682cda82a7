import { join } from 'node:path';
import { createPlan, demandAt } from '@rondocast/model';
import { findProtocol } from '@rondocast/registry';
import { openTitle } from '@rondocast/server';
import { simulate } from '@rondocast/simulator';
import { Layout, OBJECT_SECONDS } from '@rondocast/wire';
import { expect, test } from 'vitest';
import { inScene } from './support/scene.js';
import { checkThreeViewers } from './support/three-viewers.js';

const limits = { wait: 3 };

test.each(['swab', 'cbhd', 'patching', 'taf', 'llbe', 'ermt'])('%s serves three viewers', checkThreeViewers);

test.each(['cbhd', 'patching'])('%s sends what the simulator predicts', (name) =>
  inScene(async (scene) => {
    await scene.film('film', 8, 20_000);
    const server = await scene.serve(name, { limits });
    const saving = Promise.all([0, 1.3, 1.4, 4, 6.6].map((after) => scene.save({ after })));
    await scene.link.sleep(11);
    // This viewer never leaves. A title with no viewers stops sending, which the simulator does not model.
    const { id } = await (await scene.call('titles/film')).json();
    const last = await (await scene.call('titles/film/viewers', { id, parts: 8 })).json();
    await scene.link.sleep(25);
    const copies = [...(await saving), last];
    const { manifest } = await openTitle(join(scene.folder, 'film'), scene.opening);
    const video = new Layout(manifest.parts).toVideo();
    const plan = createPlan(findProtocol(name), { video, limits, shortestSegment: OBJECT_SECONDS });
    const { meanBitsPerSecond, measured } = simulate(
      plan,
      demandAt(copies.map(({ arrival }) => arrival ?? NaN)),
    );
    const sentBits = meanBitsPerSecond * (measured[1] - measured[0]);
    const { mediaBytes, multicastBytes } = server.status().total;
    expect(mediaBytes / (sentBits / 8)).toBeCloseTo(1, 2);
    expect(multicastBytes).toBe(scene.link.sent.reduce((sum, { datagram }) => sum + datagram.length + 28, 0));
  }),
);

test('packets are paced, and fit the MTU', () =>
  inScene(async (scene) => {
    scene.link.grain = 0.01;
    await scene.film('film', 2, 500_000);
    await scene.serve('patching', {}, { mtu: 1280 });
    await scene.save();
    const { sent } = scene.link;
    expect(Math.max(...sent.map(({ datagram }) => datagram.length + 28))).toBeLessThanOrEqual(1280);
    // Sent in bursts, a twentieth of a second would hold a whole object: an eighth of all packets.
    const busiest = Math.max(
      ...sent.map(({ time }) => sent.filter((p) => p.time >= time && p.time < time + 0.049).length),
    );
    expect(busiest).toBeLessThan((1.4 * sent.length * 0.05) / 4);
  }));

test('a gateway leaves a group when its listen ends', () =>
  inScene(async (scene) => {
    await scene.film();
    await scene.serve('patching', { options: { window: 'greedy' } });
    const done = Promise.all([scene.save(), scene.save({ after: 3, address: 'late' })]);
    await scene.link.sleep(5);
    expect(scene.link.groupsOf('late')).toHaveLength(2);
    await scene.link.sleep(5);
    expect(scene.link.groupsOf('late')).toHaveLength(1);
    await done;
    expect(scene.link.groupsOf('late')).toEqual([]);
  }));
