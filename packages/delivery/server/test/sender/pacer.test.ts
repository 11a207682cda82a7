import { FileReceiver, objectCost, parsePacket } from '@rondocast/flute';
import { OBJECT_SECONDS } from '@rondocast/wire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cap } from '../../src/link/cap.js';
import { codingFor, fullPacketBytes, wireRate } from '../../src/link/coding.js';
import { Pacer } from '../../src/sender/pacer.js';
import { packetsOf } from '../../src/sender/packetizer.js';

const coding = codingFor({ fec: 0.1, mtu: 1500 });

/** A pacer with a second's worth of jobs, and what it sends in each call of its outlet. */
function pacerOf(link: number, jobs: number, packets: number) {
  const sends: { group: string; packets: number; bytes: number }[] = [];
  const sendBatch = (datagrams: readonly Uint8Array[], { group }: { group: string }) =>
    sends.push({
      group,
      packets: datagrams.length,
      bytes: datagrams.reduce((sum, { length }) => sum + length + 28, 0),
    });
  const outlet = {
    send: (datagram: Uint8Array, to: { group: string }) => sendBatch([datagram], to),
    sendBatch,
    close() {},
  };
  const cap = new Cap(link);
  const pacer = new Pacer(outlet, { address: '', ttl: 1, coding, key: undefined, cap: [link, cap.memory] });
  const content = Array(packets).fill(new Uint8Array(1400));
  for (let id = 0; id < jobs; id++)
    pacer.order({ id, job: { content, to: { group: `${id}`, port: 0 }, start: 0, end: 1 } });
  const total = (key: 'packets' | 'bytes') => sends.reduce((sum, send) => sum + send[key], 0);
  return { pacer, cap, sends, total };
}

test('the cap holds even when far more is scheduled, and the excess is counted as late', () => {
  const { pacer, total } = pacerOf(8e6, 5, 1000);
  for (let now = 0; now <= 1; now += 0.001) pacer.flush(now);
  expect(total('bytes')).toBeGreaterThan(0.99e6);
  expect(total('bytes')).toBeLessThanOrEqual(1e6);
  const progress = pacer.takeProgress();
  expect(progress.reduce((sum, { sentBytes }) => sum + sentBytes, 0)).toBe(total('bytes'));
  expect(progress.filter(({ hasBecomeLate }) => hasBecomeLate)).toHaveLength(5);
});

test('packets and another taker of the same cap stay within it together, and the packets are on time', () => {
  const { pacer, cap, total } = pacerOf(8e6, 1, 400);
  let taken = 0;
  for (let now = 0; now <= 1; now += 0.001) {
    while (!cap.packetWaits && cap.take(6000, now) === 0) taken += 6000;
    pacer.flush(now);
  }
  expect(total('packets')).toBeGreaterThanOrEqual(398);
  expect(total('bytes') + taken).toBeGreaterThan(0.98e6);
  expect(total('bytes') + taken).toBeLessThanOrEqual(1e6);
});

test.each([
  [1, 300],
  [3, 700],
  [20, 1800],
])(
  '%i streams of %i packets a second go in bursts of at most a millisecond, even after a hitch',
  (jobs, packets) => {
    const { pacer, sends, total } = pacerOf(Infinity, jobs, packets);
    let [longest, sent] = [0, 0];
    for (let now = 0; now <= 1.01; now += 0.00075) {
      if (now > 0.3 && now < 0.33) continue;
      sends.length = 0;
      pacer.flush(now, 0.00095);
      longest = Math.max(longest, total('packets'));
      sent += total('packets');
    }
    expect(sent).toBe(jobs * packets);
    expect(longest).toBeLessThanOrEqual(Math.ceil((jobs * packets) / 1000));
  },
);

test('a job that is dropped sends no more, and is reported as done', () => {
  const { pacer, sends } = pacerOf(Infinity, 2, 50);
  pacer.flush(0.49);
  pacer.order({ id: 0 });
  pacer.flush(1);
  expect(['0', '1'].map((group) => sends.filter((send) => send.group === group).length)).toEqual([25, 50]);
  expect(pacer.takeProgress().map(({ isDone }) => isDone)).toEqual([true, true]);
});

test('what is booked for an object covers its packets, and each fits the MTU', () => {
  const transports = fc.record({
    fec: fc.constantFrom(0, 0.01, 0.1, 0.5),
    mtu: fc.constantFrom(576, 1280, 1500, 9000),
    family: fc.constantFrom(4 as const, 6 as const),
    isEncrypted: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 400_000 }), transports, (length, transport) => {
      const coding = codingFor(transport);
      const location = `rondo:${'f'.repeat(16)}/${2 ** 40}`;
      const packets = packetsOf(
        { tsi: 1, toi: 2 ** 32 - 1, location, offset: 0, bytes: new Uint8Array(length) },
        coding,
      );
      const below = (transport.family === 4 ? 28 : 48) + (transport.isEncrypted ? 36 : 0);
      const sizes = Array.from(packets, (packet) => packet.length + below);
      const seconds = OBJECT_SECONDS / 2;
      const { perChannel, perGroup } = wireRate(coding, (8 * length) / seconds);
      expect(8 * sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(
        (perChannel + perGroup) * seconds,
      );
      expect(Math.max(...sizes)).toBeLessThanOrEqual(fullPacketBytes(coding));
      expect(fullPacketBytes(coding)).toBeLessThanOrEqual(transport.mtu);
    }),
    { numRuns: 80 },
  );
});

test('a plain FLUTE receiver reads the objects, and each file table is a new one of the same size', () => {
  const receiver = new FileReceiver({ clock: () => Date.now() / 1000 });
  const bytes = Uint8Array.from({ length: 5000 }, (_, index) => index);
  for (let offset = 10; offset < 30; offset++) {
    const packets = packetsOf({ tsi: 1, toi: offset, location: `rondo:x/${offset}`, bytes, offset }, coding);
    expect([packets.length, [...packets].length]).toEqual(
      Array(2).fill(objectCost(bytes.length, coding).packetCount + 2),
    );
    expect(parsePacket([...packets][0])?.fdtInstanceId).toBe(offset - 1);
    const files = [...packets].flatMap((packet) => receiver.receive(packet) ?? []);
    expect(files).toMatchObject([{ location: `rondo:x/${offset}`, bytes }]);
  }
});
