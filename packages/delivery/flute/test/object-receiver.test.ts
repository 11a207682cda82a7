import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { objectPackets, ObjectReceiver, parsePacket } from '../src/index.js';
import { deliver, hex, noise, withoutFti } from './helpers.js';

/** Two blocks of 5 + 2. The last source symbol has 5 bytes. */
const bytes = noise(95);
const pass = (change = {}) => [
  ...objectPackets({ tsi: 1, toi: 1, bytes, symbolSize: 10, blockSize: 5, parity: 2, ...change }),
];
const whole = [{ tsi: 1, toi: 1, bytes }];

describe('reception', () => {
  test('in any order, with loss and repeats, it has just what counting symbols says that it should', () => {
    const shapes = fc.record({
      blocks: fc.integer({ min: 1, max: 3 }),
      k: fc.integer({ min: 1, max: 6 }),
      parity: fc.nat(4),
      short: fc.nat(3),
    });
    const arrivals = fc.array(fc.nat(), { minLength: 1, maxLength: 50, size: 'max' });
    const property = fc.property(shapes, arrivals, ({ blocks, k, parity, short }, picks) => {
      const sent = noise(blocks * k * 4 - short);
      const packets = pass({ bytes: sent, symbolSize: 4, blockSize: k, parity });
      const order = picks.map((pick) => pick % packets.length);
      const receiver = new ObjectReceiver();
      const objects = deliver(
        receiver,
        order.map((i) => packets[i]),
      );

      const n = k + parity;
      const has = [...sent].map((_, offset) => {
        const [block, id] = [Math.floor(offset / 4 / k), Math.floor(offset / 4) % k];
        return (
          order.includes(block * n + id) ||
          new Set(order.filter((i) => Math.floor(i / n) === block)).size >= k
        );
      });
      expect(objects.map((object) => hex(object.bytes))).toEqual(has.every(Boolean) ? [hex(sent)] : []);
      if (objects.length > 0) return;
      const { bytes: held, present, missing } = receiver.progress(1, 1);
      const covers = (ranges) =>
        has.map((_, offset) => ranges.some(({ start, end }) => start <= offset && offset < end));
      expect(covers(present)).toEqual(has);
      expect(covers(missing)).toEqual(has.map((value) => !value));
      expect(hex(held.filter((_, i) => has[i]))).toBe(hex(sent.filter((_, i) => has[i])));
    });
    fc.assert(property, { numRuns: 500 });
  });

  test.each([0, 1, 1399, 1400, 1401, 89_600, 89_601, 1_000_003])(
    '%i bytes survive the loss of every seventh packet',
    (length) => {
      const packets = [...objectPackets({ tsi: 1, toi: 1, bytes: noise(length), parity: 16 })];
      const objects = deliver(
        new ObjectReceiver(),
        packets.filter((_, i) => i % 7 !== 0 || length === 0),
      );
      expect(objects.map((object) => hex(object.bytes))).toEqual([hex(noise(length))]);
    },
  );

  test('a receiver that joins partway finishes from the next pass, even if that has other parity', () => {
    const receiver = new ObjectReceiver();
    expect(deliver(receiver, pass().slice(4))).toEqual([]);
    expect(receiver.incomplete()).toEqual([{ tsi: 1, toi: 1, length: 95 }]);
    expect(deliver(receiver, pass({ parity: 1 }).slice(0, 2))).toEqual(whole);
    expect([receiver.incomplete(), receiver.heldBytes]).toEqual([[], 0]);
  });

  test('missing ranges are merged, and end with the object', () => {
    const receiver = new ObjectReceiver();
    deliver(
      receiver,
      [1, 2, 3, 4, 5, 8, 12].map((i) => pass()[i]),
    );
    expect(receiver.progress(1, 1)).toMatchObject({
      present: [
        { start: 0, end: 50 },
        { start: 60, end: 70 },
      ],
      missing: [
        { start: 50, end: 60 },
        { start: 70, end: 95 },
      ],
    });
  });

  test('the caller may reuse a datagram, and only the first packet needs an FTI', () => {
    const receiver = new ObjectReceiver();
    const objects = pass().flatMap((packet, i) => {
      const datagram = i === 0 ? packet : withoutFti(packet);
      const object = receiver.receive(datagram);
      datagram.fill(0);
      return object ?? [];
    });
    expect(objects).toEqual(whole);
  });

  test('a last symbol that is sent padded is read', () => {
    const packets = pass();
    packets[11] = Uint8Array.of(...packets[11], 0, 0, 0, 0, 0);
    expect(deliver(new ObjectReceiver(), packets.toSpliced(8, 1))).toEqual(whole);
  });

  test('it counts what it sees', () => {
    const receiver = new ObjectReceiver({ tsi: 1 });
    const packets = pass().slice(2);
    deliver(receiver, [packets[0], noise(3), packets[1].subarray(0, -1), ...pass({ tsi: 2 }), ...packets]);
    expect(receiver.counters).toEqual({
      received: 10,
      duplicate: 3,
      malformed: 2,
      ignored: 14,
      recovered: 2,
      completed: 1,
      evicted: 0,
    });
  });
});

describe('dropping and forgetting', () => {
  test('an object is given out once, and again after it is forgotten', () => {
    const receiver = new ObjectReceiver();
    expect(deliver(receiver, [...pass(), ...pass()])).toEqual(whole);
    receiver.forget(1, 1);
    expect(deliver(receiver, pass())).toEqual(whole);
  });

  test('forgetting discards bad symbols', () => {
    const receiver = new ObjectReceiver();
    deliver(receiver, pass({ bytes: noise(95, 1) }).slice(0, 3));
    receiver.forget(1, 1);
    expect(deliver(receiver, pass())).toEqual(whole);
  });

  test('a dropped object is freed and not started again', () => {
    const receiver = new ObjectReceiver();
    receiver.receive(pass()[0]);
    receiver.drop(1, 1);
    expect([deliver(receiver, pass()), receiver.heldBytes, receiver.progress(1, 1)]).toEqual([
      [],
      0,
      undefined,
    ]);
  });

  test('a false FTI neither displaces an object nor blocks it for ever', () => {
    const [stray] = pass({ bytes: noise(500) });
    expect(
      deliver(
        new ObjectReceiver(),
        pass().flatMap((packet) => [packet, stray]),
      ),
    ).toEqual(whole);
    expect(deliver(new ObjectReceiver(), [stray, ...pass(), ...pass()])).toEqual(whole);
  });
});

describe('policy', () => {
  test.each([
    { tsi: 0 },
    { tsi: (tsi) => tsi > 1 },
    { accept: () => false },
    { maxObjectBytes: 94 },
    { maxBytes: 100 },
  ])('nothing is spent on an object that fails %o', (options) => {
    const receiver = new ObjectReceiver(options);
    deliver(receiver, pass().slice(0, 3));
    expect([receiver.heldBytes, receiver.counters.ignored]).toEqual([0, 3]);
  });

  test('the predicate sees the identifiers and length, and may change its mind', () => {
    const asked = [];
    const receiver = new ObjectReceiver({ accept: (object) => asked.push(object) > 1 });
    expect(deliver(receiver, pass())).toEqual(whole);
    expect(asked).toEqual(Array(2).fill({ tsi: 1, toi: 1, length: 95 }));
  });

  test('sessions that use the same TOI are kept apart', () => {
    const other = pass({ tsi: 2, bytes: noise(95, 1) });
    const objects = deliver(
      new ObjectReceiver(),
      pass().flatMap((packet, i) => [packet, other[i]]),
    );
    expect(objects).toEqual([...whole, { tsi: 2, toi: 1, bytes: noise(95, 1) }]);
  });

  test.each([{ maxObjects: 2 }, { maxBytes: 300 }])(
    'under %o the longest idle object is evicted',
    (options) => {
      const receiver = new ObjectReceiver(options);
      deliver(
        receiver,
        [1, 2, 1, 3].map((toi, i) => pass({ toi })[i]),
      );
      expect(receiver.incomplete().map(({ toi }) => toi)).toEqual([1, 3]);
      expect(receiver.counters.evicted).toBe(1);
    },
  );

  test('only so many finished objects are remembered', () => {
    const objects = deliver(
      new ObjectReceiver({ maxFinished: 2 }),
      [1, 2, 3, 3, 1].flatMap((toi) => pass({ toi })),
    );
    expect(objects.map(({ toi }) => toi)).toEqual([1, 2, 3, 1]);
  });

  test('a datagram that claims a vast object costs nothing, even with the limits lifted', () => {
    const [packet] = objectPackets({
      tsi: 1,
      toi: 1,
      bytes: noise(60_000),
      symbolSize: 60_000,
      blockSize: 65_536,
    });
    packet[18] = 0x80;
    expect(parsePacket(packet).fti.length).toBeGreaterThan(2 ** 47);
    for (const options of [{}, { maxBytes: 2 ** 50, maxObjectBytes: 2 ** 50 }]) {
      const receiver = new ObjectReceiver(options);
      receiver.receive(packet);
      expect([receiver.heldBytes, receiver.counters.ignored]).toEqual([0, 1]);
    }
  });

  test('a limit that is no number is refused', () => {
    expect(() => new ObjectReceiver({ maxBytes: NaN })).toThrow('maxBytes must be');
  });
});
