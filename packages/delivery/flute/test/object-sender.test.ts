import { ReedSolomon } from '@rondocast/fec';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { objectCost, objectPackets, parsePacket } from '../src/index.js';
import { hex, noise } from './helpers.js';

const ids = { tsi: 1, toi: 1 };

test('the cost is known exactly in advance', () => {
  const codings = fc.record({
    symbolSize: fc.integer({ min: 10, max: 200 }),
    blockSize: fc.integer({ min: 1, max: 70 }),
    parity: fc.nat(5),
  });
  fc.assert(
    fc.property(fc.nat(5000), codings, (length, coding) => {
      const packets = [...objectPackets({ ...ids, bytes: noise(length), ...coding })];
      const sizes = packets.map((packet) => packet.length);
      expect(objectCost(length, coding)).toEqual({
        packetCount: packets.length,
        parityCount: packets.length - Math.max(1, Math.ceil(length / coding.symbolSize)),
        totalBytes: sizes.reduce((sum, size) => sum + size),
        headerBytes: sizes[0] - parsePacket(packets[0]).symbol.bytes.length,
        largestPacketBytes: Math.max(...sizes),
      });
    }),
  );
});

test('a short object gets its share of parity, and is not rounded out to a block or a symbol', () => {
  expect(objectCost(5 * 1400, { parity: 16 })).toMatchObject({ packetCount: 7, parityCount: 2 });
  expect(objectCost(100, { parity: 16 })).toMatchObject({ packetCount: 2, totalBytes: 2 * 132 });
});

test('parity is coded over the last symbol padded with zeros', () => {
  const bytes = noise(25);
  const packets = [...objectPackets({ ...ids, bytes, symbolSize: 10, blockSize: 3, parity: 2 })];
  const padded = [bytes.slice(0, 10), bytes.slice(10, 20), Uint8Array.of(...bytes.slice(20), 0, 0, 0, 0, 0)];
  const parity = packets.slice(3).map((packet) => parsePacket(packet).symbol.bytes);
  expect(parity).toEqual(new ReedSolomon().encode(padded, 2));
});

test('packets are made as they are taken, and earlier ones stay as they were', () => {
  const bytes = new Uint8Array(1400 * 200);
  const packets = objectPackets({ ...ids, bytes });
  const first = packets.next().value;
  const before = hex(first);
  bytes.fill(7);
  expect([...packets].every((packet) => packet.at(-1) === 7)).toBe(true);
  expect(hex(first)).toBe(before);
});

test.each([
  [{ tsi: 2 ** 32 }, 'tsi must be'],
  [{ toi: 0 }, 'toi must be'],
  [{ symbolSize: 0 }, 'symbolSize must be'],
  [{ symbolSize: 65_500 }, 'symbolSize must be'],
  [{ parity: 0.1 }, 'parity must be'],
  [{ blockSize: 250, parity: 6 }, 'With parity 6, blockSize must be a whole number from 1 to 249, not 250.'],
  [{ bytes: new Uint8Array(65_537), symbolSize: 1, blockSize: 1 }, 'too many blocks'],
])('wrong argument %# is refused before the first packet', (change, message) => {
  expect(() => objectPackets({ ...ids, bytes: noise(10), ...change })).toThrow(message);
});
