import { FileReceiver, objectCost } from '@rondocast/flute';
import { OBJECT_SECONDS } from '@rondocast/wire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codingFor, IP_HEADER_BYTES, wireRate } from '../../src/link/coding.js';
import { Meter } from '../../src/link/meter.js';
import { Pacer } from '../../src/link/pacer.js';
import { Packetizer } from '../../src/link/packetizer.js';

test('the cap holds even when far more is scheduled, and the excess is counted as late', () => {
  let bytes = 0;
  const meter = new Meter();
  const pacer = new Pacer({ send: ({ length }) => (bytes += length + IP_HEADER_BYTES), close() {} }, 8e6);
  const packets = Array(1000).fill(new Uint8Array(1400));
  for (let count = 0; count < 5; count++)
    pacer.add({ packets, to: { group: '', port: 0 }, start: 0, end: 1, meter });
  for (let now = 0; now <= 1; now += 0.001) pacer.flush(now);
  expect(bytes).toBeGreaterThan(0.99e6);
  expect(bytes).toBeLessThanOrEqual(1.02e6);
  expect(meter.read(1)).toMatchObject({ multicastBytes: bytes, lateObjects: 5 });
});

test('what is booked for an object covers its packets, and each fits the MTU', () => {
  const shares = fc.constantFrom(0, 0.01, 0.1, 0.5);
  const mtus = fc.constantFrom(576, 1280, 1500, 9000);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 400_000 }), shares, mtus, (length, fec, mtu) => {
      const coding = codingFor(fec, mtu);
      const packets = new Packetizer(1, coding).packets(
        `rondo:${'f'.repeat(16)}/${2 ** 40}`,
        new Uint8Array(length),
        0,
      );
      const sizes = Array.from(packets, (packet) => packet.length + IP_HEADER_BYTES);
      const seconds = OBJECT_SECONDS / 2;
      const { perChannel, perGroup } = wireRate(coding, (8 * length) / seconds);
      expect(8 * sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(
        (perChannel + perGroup) * seconds,
      );
      expect(Math.max(...sizes)).toBeLessThanOrEqual(mtu);
    }),
    { numRuns: 40 },
  );
});

test('a plain FLUTE receiver reads the objects, and the file table does not grow', () => {
  const coding = codingFor(0.1, 1500);
  const packetizer = new Packetizer(1, coding);
  const receiver = new FileReceiver({ clock: () => Date.now() / 1000 });
  const bytes = Uint8Array.from({ length: 5000 }, (_, index) => index);
  for (let offset = 10; offset < 30; offset++) {
    const packets = packetizer.packets(`rondo:x/${offset}`, bytes, offset);
    expect([packets.length, [...packets].length]).toEqual(
      Array(2).fill(objectCost(bytes.length, coding).packetCount + 2),
    );
    const files = [...packets].flatMap((packet) => receiver.receive(packet) ?? []);
    expect(files).toMatchObject([{ location: `rondo:x/${offset}`, bytes }]);
  }
});
