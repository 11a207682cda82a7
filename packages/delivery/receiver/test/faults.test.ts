import { readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createRandom } from '@rondocast/core';
import { expect, test } from 'vitest';
import { inScene, noise } from './support/scene.js';
import { lossy } from './support/virtual-link.js';

const cbhd = { limits: { wait: 3 } };

test('FEC mends light loss, and repair fetches only what is still lacking', () =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 6, 250_000);
    const server = await scene.serve('cbhd', cbhd);
    const paths = [lossy(0.01), lossy(0.05), lossy(0.2), lossy(0.05, 20)];
    const copies = await Promise.all(paths.map((path) => scene.save({ path })));
    for (const copy of copies) expect(copy).toMatchObject({ hashes, stalls: 0 });
    const [light, , heavy] = copies;
    expect(light.repairBytes).toBe(0);
    expect(light.recoveredPackets).toBeGreaterThan(0);
    expect(heavy.repairBytes / heavy.bytes).toBeGreaterThan(0.1);
    expect(heavy.repairBytes / heavy.bytes).toBeLessThan(0.25);
    expect(heavy.lostPackets / (heavy.packets + heavy.lostPackets)).toBeCloseTo(0.2, 1);
    const lost = copies.reduce((sum, copy) => sum + copy.lostPackets, 0);
    expect(server.status().total.gateways.lostPackets).toBe(lost);
  }));

test('reordering, duplicates, delay and wrong clocks cost nothing', () =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 20, 20_000);
    await scene.serve('patching');
    const random = createRandom(1);
    const delay = () => 0.05 + 0.1 * random.uniform();
    const copies = await Promise.all([
      scene.save({ latency: 0.1, path: () => (random.uniform() < 0.1 ? [delay(), delay()] : [delay()]) }),
      scene.save({ after: 2, clockOffset: -600, clockRate: 1.03 }),
      scene.save({ after: 3, clockOffset: 600, clockRate: 0.97 }),
    ]);
    for (const copy of copies) expect(copy).toMatchObject({ hashes, stalls: 0, repairBytes: 0 });
  }));

test('media does not depend on the file table', () =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 3);
    await scene.serve('patching');
    const isTable = (datagram: Uint8Array) => datagram.subarray(12, 16).every((byte) => byte === 0);
    const copy = await scene.save({ path: ({ datagram }) => (isTable(datagram) ? [] : [0]) });
    expect(scene.link.sent.some(({ datagram }) => isTable(datagram))).toBe(true);
    expect(copy).toMatchObject({ hashes, repairBytes: 0 });
  }));

test('with multicast blocked, a gateway says so and falls back to HTTP', () =>
  inScene(async (scene) => {
    const hashes = await scene.film();
    await scene.serve('cbhd', cbhd);
    const copy = await scene.save({ path: () => [] });
    expect(copy).toMatchObject({ hashes, stalls: 0, multicastBytes: 0, repairBytes: copy.bytes });
    expect(scene.events.filter((event) => event === 'no-multicast')).toHaveLength(1);
  }));

test('a socket buffer that the kernel capped is reported', () =>
  inScene(async (scene) => {
    await scene.film('film', 1);
    await scene.serve('patching');
    await scene.save({ bufferBytes: 4096 });
    expect(scene.logs.find(({ event }) => event === 'small-buffer')?.message).toContain('rmem_max');
  }));

test.each([
  [0.5, false],
  [8, true],
])('a gateway carries on when the server is away for %d s', (outage, stalled) =>
  inScene(async (scene) => {
    const hashes = await scene.film();
    const first = await scene.serve('patching');
    const saving = scene.save();
    await scene.link.sleep(7);
    await first.close();
    await scene.link.sleep(outage);
    await scene.serve('patching');
    const copy = await saving;
    expect(copy.hashes).toEqual(hashes);
    expect(copy.stalls > 0).toBe(stalled);
    expect(scene.events).toEqual(expect.arrayContaining(['server-lost', 'server-back']));
  }),
);

test('a title that changed during a restart is an error, and no mixture', () =>
  inScene(async (scene) => {
    await scene.film();
    const first = await scene.serve('patching');
    const saving = expect(scene.save()).rejects.toThrow('film has changed on the server');
    await scene.link.sleep(5);
    await first.close();
    await scene.film('film', 8, 50_000);
    await scene.serve('patching');
    await saving;
  }));

test('a file that is overwritten on the server is never passed on', () =>
  inScene(async (scene) => {
    await scene.film('film', 2);
    await scene.serve('patching');
    await writeFile(join(scene.folder, 'film/0.ts'), noise('other', 60_000));
    await expect(scene.save()).rejects.toThrow('has changed since it was hashed');
  }));

test('a stopped gateway resumes from its buffer, and does not trust it blindly', () =>
  inScene(async (scene) => {
    const hashes = await scene.film();
    await scene.serve('patching');
    const output = join(scene.folder, '.copy');
    const stop = new AbortController();
    void scene.link.sleep(10).then(() => stop.abort());
    const first = await scene.save({ output, signal: stop.signal });
    expect(first.complete).toBe(false);
    const [id] = await readdir(join(output, '.rondo-buffer'));
    await writeFile(join(output, '.rondo-buffer', id, '0'), 'damage', { flag: 'r+' });
    const second = await scene.save({ output });
    expect(second).toMatchObject({ hashes, resumedBytes: first.heldBytes - 60_000 });
    expect(second.multicastBytes + second.repairBytes).toBe(second.bytes - second.resumedBytes);
    expect(await readdir(output)).not.toContain('.rondo-buffer');
  }));

test('two servers on the same groups do not mix', () =>
  inScene(async (scene) => {
    const hashes = await scene.film();
    await scene.film('other');
    await scene.serve('patching', {}, { group: '239.200.0.0' });
    await scene.serve('patching', {}, { group: '239.200.0.0', port: 4760 }, 'other');
    const crossTalk = ({ datagram, group }: { datagram: Uint8Array; group: string }) => {
      scene.link.inject(datagram, { group, port: 4750 });
      return [0];
    };
    const [copy] = await Promise.all([
      scene.save(),
      scene.save({ url: 'http://127.0.0.1:4760', path: crossTalk }),
    ]);
    expect(copy).toMatchObject({ hashes, hashFailures: 0, repairBytes: 0 });
  }));

test('forged and malformed datagrams never reach the copy', () =>
  inScene(async (scene) => {
    const hashes = await scene.film();
    await scene.serve('patching');
    const random = createRandom(2);
    let forging = false;
    const copy = await scene.save({
      path: ({ datagram, ...to }) => {
        if (forging) return [0];
        forging = true;
        // Each forgery arrives first: one with other media, and some with a damaged header.
        scene.link.inject(Uint8Array.from(datagram).fill(0x47, 60), to);
        for (let count = 0; count < 5; count++) {
          const damaged = Uint8Array.from(
            datagram.subarray(0, random.below(3) ? undefined : random.below(60)),
          );
          damaged[random.below(48)] = random.below(256);
          scene.link.inject(damaged, to);
        }
        forging = false;
        return [0];
      },
    });
    expect(copy.hashes).toEqual(hashes);
    expect(copy.hashFailures).toBeGreaterThan(0);
  }));
