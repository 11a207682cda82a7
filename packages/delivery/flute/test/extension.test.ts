import { expect, test } from 'vitest';
import { FileReceiver, FileSender, objectPackets } from '../src/index.js';

const bytes = Uint8Array.from({ length: 3000 }, (_, index) => index);

test('a header extension ends the header of each data packet, and a receiver skips it', () => {
  const clock = () => 1e9;
  const extension = Uint8Array.of(100, 2, 1, 2, 3, 4, 5, 6);
  const sender = new FileSender({ tsi: 1, clock });
  const file = { location: 'a', bytes, extension, digest: false };
  expect([sender.add(file), sender.add(file)]).toEqual([1, 2]);
  const [table, ...data] = sender.pass();
  expect(new TextDecoder().decode(table)).not.toContain('MD5');
  for (const packet of data) expect(packet.subarray(4 * packet[2] - 8, 4 * packet[2])).toEqual(extension);
  const receiver = new FileReceiver({ clock });
  expect([table, ...data].flatMap((packet) => receiver.receive(packet))).toMatchObject([
    { location: 'a', bytes },
  ]);
});

test.each([[[]], [[100, 0]], [[100, 2, 0, 0]], [[200, 0, 0, 0, 0]]])('%j is no extension', (extension) => {
  expect(() => objectPackets({ tsi: 1, toi: 1, bytes, extension: Uint8Array.from(extension) })).toThrow(
    RangeError,
  );
});
