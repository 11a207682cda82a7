import { generateKeyPairSync } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parsePacket } from '@rondocast/flute';
import { expect, test } from 'vitest';
import { inScene } from './support/scene.js';
import { lossy } from './support/virtual-link.js';

const terms = { limits: { wait: 3 } };
const [token, key] = ['open-sesame', '5a'.repeat(32)];

test('an address that was saved with an announcement key of version 1 still works', () =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 3);
    const { privateKey, publicKey } = generateKeyPairSync('ed25519');
    await mkdir(scene.opening.cache);
    await writeFile(
      join(scene.opening.cache, 'announcement-key.pem'),
      privateKey.export({ type: 'pkcs8', format: 'pem' }),
    );
    // Release 0.1.0 printed this group for port 4750 on loopback.
    const saved = `rondo://239.245.0.0:4750/${publicKey.export({ format: 'jwk' }).x}`;
    expect((await scene.serve('fpb', terms)).oneWayUrl).toBe(saved);
    expect(await scene.save({ url: saved, oneWay: true })).toMatchObject({ hashes, stalls: 0 });
  }));

test('after a restart under the same session number, a one-way gateway tunes in again and no object id repeats', () =>
  inScene(async (scene) => {
    const hashes = await scene.film();
    const first = await scene.serve('fpb', terms, { tsi: 7 });
    const saving = scene.save({ url: first.oneWayUrl, oneWay: true });
    await scene.link.sleep(6);
    await first.close();
    const count = scene.link.sent.length;
    const second = await scene.serve('fpb', terms, { tsi: 7 });
    expect(await saving).toMatchObject({ hashes, hashFailures: 0 });
    expect(second.status().titles[0].session?.tsi).toBe(7);
    const [before, after] = [scene.link.sent.slice(0, count), scene.link.sent.slice(count)].map((sent) =>
      sent
        .map(({ datagram }) => parsePacket(datagram))
        .flatMap((packet) => (packet?.tsi === 7 && packet.toi ? packet.toi : [])),
    );
    expect(Math.min(before.length, after.length)).toBeGreaterThan(100);
    expect(after.filter((toi) => before.includes(toi))).toEqual([]);
  }));

test.each([3, 8, 30])('a server that is away for %i s is not blamed on the firewall', (seconds) =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 20);
    const first = await scene.serve('cbhd', terms);
    const saving = scene.save();
    await scene.link.sleep(10);
    await first.close();
    await scene.link.sleep(seconds);
    await scene.serve('cbhd', terms);
    expect((await saving).hashes).toEqual(hashes);
    expect(scene.events).toContain('server-back');
    expect(scene.events).not.toContain('no-multicast');
  }),
);

test('gateways share encrypted multicast through loss, and again under the new key of a restarted server', () =>
  inScene(async (scene) => {
    const film = await scene.feature();
    const options = { token, encrypt: true, tsi: 1 };
    const first = await scene.serveByDeadline(options);
    const gateways = await Promise.all(
      [1, 2, 3].map((seed) => scene.gateway({ token, path: lossy(0.03, 1, seed) })),
    );
    const watching = Promise.all(
      gateways.map(({ watch }) => watch({ stretches: [{ from: 600, seconds: 120 }], buffer: 10 })),
    );
    const heard = () => gateways.map(({ gateway }) => gateway.summaries()[0].multicastBytes);
    await scene.link.sleep(40);
    await first.close();
    const before = heard();
    await scene.serveByDeadline(options);
    for (const seen of await watching) expect([film.matches(seen), seen.freezes]).toEqual([true, 0]);
    heard().forEach((bytes, index) => {
      expect(before[index]).toBeGreaterThan(25 * film.bytesPerSecond);
      expect(bytes - before[index]).toBeGreaterThan(50 * film.bytesPerSecond);
    });
    expect(scene.link.sent.filter(({ datagram }) => parsePacket(datagram))).toEqual([]);
  }));

test('forged packets do not reach an encrypted one-way link, and the key is in no status', () =>
  inScene(async (scene) => {
    const hashes = await scene.film('film', 4);
    const server = await scene.serve('fpb', terms, { token, key });
    const forged = new WeakSet<Uint8Array>();
    const path = ({ datagram, group, port }: (typeof scene.link.sent)[number]) => {
      if (forged.has(datagram)) return [0];
      const copy = Uint8Array.from(datagram).fill(0, 100, 110);
      forged.add(copy);
      if (datagram.length > 120) scene.link.inject(copy, { group, port });
      return [0];
    };
    const copy = await scene.save({ url: server.oneWayUrl, oneWay: true, key, path });
    expect(copy).toMatchObject({ hashes, stalls: 0, hashFailures: 0 });
    expect(JSON.stringify([server.status(), scene.logs])).not.toContain(key);
    expect((await scene.call('probe')).status).toBe(401);
  }));

test.each([
  [key, 'a5'.repeat(32), 'the key is wrong'],
  [key, undefined, 'the multicast is encrypted'],
  [undefined, key, 'the multicast is not encrypted'],
])('a one-way gateway says when its key does not fit (%#)', (serverKey, gatewayKey, message) =>
  inScene(async (scene) => {
    await scene.film('film', 2);
    const { oneWayUrl: url } = await scene.serve('fpb', terms, { token, key: serverKey });
    await expect(scene.save({ url, oneWay: true, key: gatewayKey })).rejects.toThrow(message);
  }),
);

test('a broadcast that is removed stops at once, though the sender had seconds of it in hand', () =>
  inScene(async (scene) => {
    await scene.film();
    const server = await scene.serve('fpb', terms);
    await scene.link.sleep(5);
    server.remove('film');
    const removedAt = scene.link.time;
    await scene.link.sleep(5);
    expect(scene.link.sent.at(-1)?.time).toBeCloseTo(removedAt, 0);
  }));
