import { generateKeyPairSync, randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as wire from '../src/index.js';

const update = {
  format: 'rondo.update/1',
  viewer: randomUUID(),
  session: { tsi: 1, group: '239.200.1.0', port: 4750 },
  ...{ now: 0, arrival: 1, revision: 1, parts: [], ended: true },
  reception: { play: 1, listens: [{ channel: 0, start: 1, end: Infinity }] },
};
const sent = (value: unknown) => JSON.parse(JSON.stringify(value));

test('a listen with no end survives JSON', () => {
  expect(wire.parseMessage('update', sent(update))).toEqual(update);
});

test('another version, or a group that is not multicast, is refused', () => {
  expect(() => wire.parseMessage('update', sent({ ...update, format: 'rondo.update/2' }))).toThrow('version');
  const session = { ...update.session, group: '127.0.0.1' };
  expect(() => wire.parseMessage('update', sent({ ...update, session }))).toThrow('"session.group"');
});

test("a manifest's id and extensions cannot form a path", () => {
  const file = { track: 0, container: 'ts', duration: 1, bytes: 1, sha256: 'a'.repeat(64) };
  const manifest = (id: string, container: string) => ({
    ...{ format: 'rondo.title/1', name: '../x', id, live: false, ended: true, tracks: [{ type: 'main' }] },
    parts: [{ start: 0, end: 1, files: [{ ...file, container }] }],
  });
  expect(wire.parseMessage('manifest', manifest(file.sha256, 'ts')).name).toBe('../x');
  expect(() => wire.parseMessage('manifest', manifest('../x', 'ts'))).toThrow('"id"');
  expect(() => wire.parseMessage('manifest', manifest(file.sha256, 'ts/../x'))).toThrow('container');
});

test('an announcement is believed only whole, and only from its key', () => {
  const { privateKey } = generateKeyPairSync('ed25519');
  const url = wire.formatOneWayUrl({ group: '239.200.0.0', port: 4750, key: privateKey });
  const { key } = wire.parseOneWayUrl(url);
  const beacon = { format: 'rondo.beacon/1' as const, issued: 1, titles: [] };
  const sealed = wire.sealAnnouncement(beacon, privateKey);
  expect(wire.openAnnouncement(sealed, key)).toEqual(beacon);
  expect(wire.openAnnouncement(sealed, generateKeyPairSync('ed25519').publicKey)).toBeUndefined();
  for (let index = 0; index < sealed.length; index += 7) {
    expect(wire.openAnnouncement(sealed.subarray(0, index), key)).toBeUndefined();
    expect(wire.openAnnouncement(sealed.with(index, sealed[index] ^ 1), key)).toBeUndefined();
  }
});

test('the offset goes at the end of the header, and any datagram can be searched for one', () => {
  const datagram = Uint8Array.of(0x10, 0, 4, 0, 1, 2, 3, 4, ...wire.offsetExtension(2 ** 40 + 5), 9, 9);
  expect([...datagram]).toEqual([0x10, 0, 4, 0, 1, 2, 3, 4, 100, 2, 1, 0, 0, 0, 0, 5, 9, 9]);
  expect(wire.offsetOf(datagram)).toBe(2 ** 40 + 5);
  expect(wire.offsetOf(datagram.subarray(0, 15))).toBeUndefined();
  fc.assert(fc.property(fc.uint8Array(), (bytes) => Number.isSafeInteger(wire.offsetOf(bytes) ?? 0)));
});

test('channels count up from the first group, and wrap', () => {
  const groups = [0, 255, 256].map((channel) => wire.groupOf({ group: '239.200.1.0' }, channel));
  expect(groups).toEqual(['239.200.1.0', '239.200.1.255', '239.200.1.0']);
});

test.each([
  [{ group: '239.200.0.0' }, '239.200.0.0'],
  [{ group: '232.1.0.0', source: '10.0.0.5' }, '10.0.0.5@232.1.0.0'],
  [{ group: 'ff18::8001:0' }, '[ff18::8001:0]'],
  [{ group: 'ff38::8100:0', source: 'fd00::5' }, '[fd00::5]@[ff38::8100:0]'],
])('a one-way address holds %j', (place, text) => {
  const url = wire.formatOneWayUrl({ ...place, port: 4750, key: generateKeyPairSync('ed25519').publicKey });
  expect(url.slice(0, -44)).toBe(`rondo://${text}:4750`);
  expect(wire.parseOneWayUrl(url)).toEqual({ ...place, port: 4750, key: expect.anything() });
  expect(wire.isSourceSpecific(place.group)).toBe('source' in place);
});

test('a title with few groups wraps sooner, in IPv6 too, and its tracks count down', () => {
  const session = { group: 'ff18::8001:f0', groups: 32 };
  expect([wire.groupOf(session, 16), wire.groupOf(session, 32), wire.trackGroup(session, 0)]).toEqual([
    'ff18::8001:100',
    'ff18::8001:f0',
    'ff18::8001:10f',
  ]);
});
