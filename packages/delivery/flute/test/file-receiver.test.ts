import { expect, test } from 'vitest';
import { FileReceiver, FileSender, objectPackets, parsePacket } from '../src/index.js';
import { deliver, hex, noise, NOW, NTP_NOW, tablePackets, tableXml, withoutFti } from './helpers.js';

const clock = () => NOW;
const isTable = (packet) => parsePacket(packet).toi === 0;
const data = (toi) => [...objectPackets({ tsi: 1, toi, bytes: noise(100, toi) })];
const naming = (toi, location, instanceId = 0, expires = NTP_NOW + 100) =>
  tablePackets(
    tableXml(`<File TOI="${toi}" Content-Location="${location}"/>`, `Expires="${expires}"`),
    instanceId,
  );
const locations = (files) => files.map(({ location }) => location);

const title = {
  'index.m3u8': noise(200),
  'init.mp4': noise(900),
  'empty.vtt': noise(0),
  '1.m4s': noise(9000),
};
const contents = (files) => Object.fromEntries(files.map(({ location, bytes }) => [location, hex(bytes)]));
const expected = contents(Object.entries(title).map(([location, bytes]) => ({ location, bytes })));

function carousel(options = {}) {
  const sender = new FileSender({ tsi: 1, clock, ...options });
  for (const [location, bytes] of Object.entries(title)) sender.add({ location, bytes, type: 'a/b' });
  return [...sender.pass()];
}

test.each([0, 16])(
  'with parity %i, a late joiner has every file after one turn, wherever it starts',
  (parity) => {
    const packets = carousel({ parity });
    for (let start = 0; start < packets.length; start++) {
      const files = deliver(new FileReceiver({ clock }), [
        ...packets.slice(start),
        ...packets.slice(0, start),
      ]);
      expect(contents(files)).toEqual(expected);
      expect(files.map(({ type }) => type)).toEqual(Array(4).fill('a/b'));
    }
  },
);

test('data that comes before its table is kept, and given out once', () => {
  const packets = carousel();
  const receiver = new FileReceiver({ clock });
  expect(
    deliver(
      receiver,
      packets.filter((packet) => !isTable(packet)),
    ),
  ).toEqual([]);
  expect(contents(deliver(receiver, packets.filter(isTable)))).toEqual(expected);
  expect([deliver(receiver, packets), receiver.heldBytes]).toEqual([[], 0]);
});

test.each([0, 16])('with parity %i, packets with no FTI are read by that of the table', (parity) => {
  const packets = carousel({ parity }).map((packet) => (isTable(packet) ? packet : withoutFti(packet)));
  expect(contents(deliver(new FileReceiver({ clock }), packets))).toEqual(expected);
});

test.each(['../../outside', '/root/file', 'C:\\file', '%2e%2e/a', '__proto__'])(
  'the name %s is only text',
  (name) => {
    const files = deliver(new FileReceiver({ clock }), [...naming(1, name), ...data(1)]);
    expect(files).toEqual([{ tsi: 1, toi: 1, location: name, bytes: noise(100, 1) }]);
  },
);

test('a file that fails its hash is withheld, and received again', () => {
  const damaged = carousel();
  damaged.at(-1)[50] ^= 1;
  const receiver = new FileReceiver({ clock });
  expect(locations(deliver(receiver, damaged))).not.toContain('1.m4s');
  expect(receiver.counters.badFiles).toBe(1);
  expect(contents(deliver(receiver, carousel()))).toEqual({ '1.m4s': expected['1.m4s'] });
});

test('a file of another length than the table gives is withheld', () => {
  const table = tablePackets(tableXml('<File TOI="1" Content-Location="a" Content-Length="99"/>'));
  expect(deliver(new FileReceiver({ clock }), [...table, ...data(1)])).toEqual([]);
});

test('an expired table names nothing, and its id can be used again', () => {
  let now = NOW;
  const receiver = new FileReceiver({ clock: () => now });
  deliver(receiver, naming(1, 'old'));
  now += 101;
  expect(deliver(receiver, [...data(1), ...naming(1, 'old')])).toEqual([]);
  expect(receiver.counters.expiredTables).toBe(1);
  expect(locations(deliver(receiver, naming(1, 'new', 0, NTP_NOW + 500)))).toEqual(['new']);
});

test('a damaged table does not block its next repeat', () => {
  const receiver = new FileReceiver({ clock });
  const files = deliver(receiver, [...tablePackets(noise(80)), ...data(1), ...naming(1, 'a')]);
  expect([locations(files), receiver.counters.badTables]).toEqual([['a'], 1]);
});

test.each([
  [3, 4],
  [2 ** 20 - 1, 0],
])('the version in table %i never follows that in table %i', (older, newer) => {
  const tables = [naming(1, 'a', older), naming(2, 'a', newer)];
  for (const order of [tables, tables.toReversed()]) {
    const files = deliver(new FileReceiver({ clock }), [...order.flat(), ...data(2), ...data(1)]);
    expect(files.map(({ toi }) => toi)).toEqual([2]);
  }
});

test('unnamed objects are bounded, and one that was evicted is received again', () => {
  const receiver = new FileReceiver({ clock, maxBytes: 250 });
  deliver(receiver, [1, 2, 3].flatMap(data));
  expect([receiver.heldBytes, receiver.counters.evicted]).toEqual([200, 1]);
  expect(deliver(receiver, naming(1, 'a'))).toEqual([]);
  expect(locations(deliver(receiver, data(1)))).toEqual(['a']);
});

test('files are filtered by the predicate, and tables by their own limit', () => {
  const accept = ({ toi }) => toi === 2;
  expect(locations(deliver(new FileReceiver({ clock, accept }), carousel()))).toEqual(['init.mp4']);
  expect(deliver(new FileReceiver({ clock, maxTableBytes: 100 }), carousel())).toEqual([]);
  expect(deliver(new FileReceiver({ clock, tsi: 2 }), carousel())).toEqual([]);
});
