// A hang ends in the test's timeout. Set FC_SEED to explore other cases.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFdt } from '../src/fdt.js';
import { FileReceiver, FileSender, ObjectReceiver, parsePacket } from '../src/index.js';
import { deliver, noise, NOW, tablePackets, tableXml } from './helpers.js';

const { seed } = fc.readConfigureGlobal();
const clock = () => NOW;
const limits = { maxObjectBytes: 50_000, maxBytes: 200_000, maxObjects: 32, maxFinished: 64 };

function session(tsi, parity, symbolSize = 40) {
  const sender = new FileSender({ tsi, clock, symbolSize, blockSize: 6, parity });
  [0, 30, 700].forEach((length, i) => sender.add({ location: `a&b/${i}`, bytes: noise(length) }));
  return [...sender.pass()];
}

/** Copies of the samples with up to three changes each, all within the first `reach` bytes. */
function* mutants(samples, count, reach, round = 0) {
  const dice = new Uint16Array(noise(count * 22, `${seed}/${round}`).buffer);
  let rolled = 0;
  const roll = (sides) => dice[rolled++] % sides;
  for (let i = 0; i < count; i++) {
    let bytes = samples[roll(samples.length)];
    for (let changes = roll(4); changes > 0; changes--) {
      const [at, value] = [roll(Math.min(reach, bytes.length) + 1), roll(65_536)];
      const [head, tail] = [bytes.subarray(0, at), bytes.subarray(at + 1)];
      const middles = [
        [value],
        [0],
        [255],
        [bytes[at] ^ (1 << (value % 8))],
        [],
        bytes.subarray(value % bytes.length),
      ];
      const middle = middles[roll(middles.length + 1)];
      bytes = middle ? Buffer.concat([head, Uint8Array.from(middle), tail]) : head;
    }
    yield bytes;
  }
}

function liveBytes() {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  // The second collection waits for the first to free its buffers.
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const samples = [...session(1, 0), ...session(2, 3)];

test('whatever the parser accepts lies within the datagram', () => {
  let accepted = 0;
  for (const datagram of mutants(samples, 20_000, 44)) {
    const symbol = parsePacket(datagram)?.symbol;
    if (!symbol) continue;
    accepted++;
    if (symbol.bytes.length !== datagram.length - datagram[2] * 4 - 4) expect.fail(String(datagram));
  }
  expect(accepted).toBeGreaterThan(5000);
  expect(accepted).toBeLessThan(18_000);
});

test.each([
  ['ObjectReceiver', () => new ObjectReceiver(limits), limits.maxBytes, 4],
  ['FileReceiver', () => new FileReceiver({ clock, ...limits }), 2 * limits.maxBytes, 3],
])(
  '%s counts every damaged datagram, stays within its limits and still works',
  (_, create, maxHeld, results) => {
    const receiver = create();
    let mostHeld = 0;
    const flood = (count, round) => {
      for (const datagram of mutants(samples, count, 44, round)) {
        receiver.receive(datagram);
        mostHeld = Math.max(mostHeld, receiver.heldBytes);
      }
    };
    flood(10_000, 1);
    const before = liveBytes();
    flood(40_000, 2);
    expect(liveBytes() - before).toBeLessThan(1e6);
    expect(mostHeld).toBeLessThanOrEqual(maxHeld);
    const { received, duplicate, malformed, ignored, evicted, recovered } = receiver.counters;
    expect(received + duplicate + malformed + ignored).toBe(50_000);
    expect(Math.min(received, duplicate, malformed, ignored, evicted, recovered)).toBeGreaterThan(0);
    expect(deliver(receiver, session(0x12345678, 3))).toHaveLength(results);
  },
);

test('a damaged table is refused, or gives sound entries', () => {
  const tables = [0, 3].map((parity) => parsePacket(session(1, parity, 1400)[0]).symbol.bytes);
  let refused = 0;
  for (const bytes of mutants(tables, 3000, Infinity)) {
    const table = parseFdt(bytes);
    if (!table) refused++;
    for (const { toi, location, fti } of table?.files ?? []) {
      const numbers = [toi - 1, table.expires, ...Object.values(fti ?? {})];
      expect(numbers.every((value) => Number.isSafeInteger(value) && value >= 0) && location !== '').toBe(
        true,
      );
    }
  }
  expect(refused).toBeGreaterThan(300);
  expect(refused).toBeLessThan(2700);
});

test('no jumble of XML makes the table parser throw', () => {
  const pieces = [
    '<File ',
    '<FDT-Instance ',
    '</File>',
    '/>',
    '>',
    '<',
    '"',
    "'",
    '=',
    ' ',
    ':',
    ':@',
    'TOI="1"',
  ];
  pieces.push(
    'Content-Location="',
    '&#x110000;',
    '&#',
    '__proto__',
    'constructor',
    '<!--',
    '<![CDATA[',
    '<?',
    '<!D',
  );
  const jumbles = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(jumbles, (text) => {
      expect(() => parseFdt(tableXml(text))).not.toThrow();
    }),
    { numRuns: 2000 },
  );
});

test('an entry does not keep its whole table in memory', () => {
  const receiver = new FileReceiver({ clock });
  const before = liveBytes();
  for (let id = 1; id <= 100; id++) {
    const entry = `<File TOI="${id}" Content-Location="a-name-long-enough-to-be-a-slice-${id}"/>`;
    deliver(receiver, tablePackets(tableXml(`${entry}<!--${'x'.repeat(100_000)}-->`), id));
  }
  expect(liveBytes() - before).toBeLessThan(2e6);
  expect(receiver.counters).toMatchObject({ completed: 100, badTables: 0 });
});
