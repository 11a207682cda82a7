import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { fromNtp } from '../src/clock.js';
import { parseFdt } from '../src/fdt.js';
import { FileSender, MAX_HEADER_BYTES, ObjectReceiver, parsePacket } from '../src/index.js';
import { deliver, noise, NOW } from './helpers.js';

function senderOf(lengths, options = {}) {
  const sender = new FileSender({ tsi: 1, clock: () => NOW, ...options });
  lengths.forEach((length, i) => sender.add({ location: `file${i}`, bytes: noise(length, i) }));
  return sender;
}

const tablesIn = (packets) =>
  deliver(new ObjectReceiver({ accept: ({ toi }) => toi === 0 }), packets).map(({ bytes }) =>
    parseFdt(bytes),
  );
const toisOf = (packets) => [...packets].map((packet) => parsePacket(packet).toi);

test('the table has one entry a file, however often it is added or repeated', () => {
  const sender = senderOf([10, 20]);
  const first = [...sender.pass()];
  for (let turn = 0; turn < 20; turn++) {
    expect(sender.add({ location: 'file0', bytes: noise(10) })).toBe(1);
    expect([...sender.pass()]).toEqual(first);
  }
  sender.add({ location: 'file0', bytes: noise(11) });
  const md5 = createHash('md5').update(noise(11)).digest('base64');
  expect(tablesIn(sender.pass())).toMatchObject([{ files: [{ toi: 3, length: 11, md5 }, { toi: 2 }] }]);
});

test.each([NOW, Date.UTC(2036, 1, 7, 6, 20) / 1000])(
  'from time %i, the last table sent always has time left',
  (start) => {
    let now = start;
    const sender = senderOf([1400 * 300], { clock: () => now, lifetimeSeconds: 60 });
    let expiresAt;
    for (const packet of sender.pass()) {
      for (const table of tablesIn([packet])) expiresAt = fromNtp(table.expires, now);
      expect(expiresAt - now).toBeGreaterThanOrEqual(27);
      now += 3;
    }
  },
);

test('after a long pause, the rest of an expired table is not sent', () => {
  let now = NOW;
  const packets = senderOf(Array(20).fill(1), { clock: () => now }).pass();
  packets.next();
  now += 7200;
  const instances = [...packets].map((packet) => parsePacket(packet).fdtInstanceId);
  expect(new Set(instances)).toEqual(new Set([undefined, 1]));
});

test('a long pass repeats the table, at a cost of about one packet in a hundred', () => {
  const tois = toisOf(senderOf([1400 * 250]).pass());
  expect(tois.flatMap((toi, i) => (toi === 0 ? [i] : []))).toEqual([0, 101, 202]);
});

test('a file that is removed stops at once, and the table says so', () => {
  const sender = senderOf([14_000, 10, 10]);
  const packets = sender.pass();
  packets.next();
  packets.next();
  expect(['file0', 'file1', 'file1'].map((location) => sender.remove(location))).toEqual([true, true, false]);
  const rest = [...packets];
  expect(toisOf(rest)).toEqual([0, 3]);
  expect(tablesIn(rest)).toMatchObject([{ files: [{ toi: 3 }] }]);
});

test.each([0, 16])('with parity %i, the largest datagram fits an MTU of 1,500 over IPv6', (parity) => {
  const packets = [...senderOf([200_000, ...Array(50).fill(1)], { parity }).pass()];
  const largest = Math.max(...packets.map((packet) => packet.length));
  expect(largest).toBeLessThanOrEqual(1400 + MAX_HEADER_BYTES);
  expect(largest + 8 + 40).toBeLessThanOrEqual(1500);
});

test('no packet closes its object or the session', () => {
  const packets = [...senderOf([5000, 0]).pass()].map(parsePacket);
  expect(packets.map(({ closeObject, closeSession }) => closeObject || closeSession)).toEqual(
    Array(6).fill(false),
  );
});

test.each(['', 'a\nb', '\ud800', 'a'.repeat(2049)])('unwritable location %# is refused', (location) => {
  expect(() => senderOf([]).add({ location, bytes: noise(1) })).toThrow('location must have');
});
