import { expect, test } from 'vitest';
import { objectPackets, parsePacket } from '../src/index.js';
import { fromHex, hex, tablePackets } from './helpers.js';

// These bytes are laid out from the RFCs' figures: flags, CCI, TSI, TOI, extensions, payload id, symbol.
const NO_CODE = '10a00800 00000000 01020304 fffffffe 4004 000000000005 0000 0002 00000002 0001 0000 ee';
const REED_SOLOMON = '10a00705 00000000 01020304 fffffffe 4003 000000000005 0002 02 03 000001 00 ee';
const object = {
  tsi: 0x01020304,
  toi: 0xfffffffe,
  bytes: fromHex('aabbccddee'),
  symbolSize: 2,
  blockSize: 2,
};

test.each([
  [0, NO_CODE, 0, 2],
  [1, REED_SOLOMON, 5, 3],
])(
  'with parity %i, a packet is written and read as the RFCs draw it',
  (parity, text, encodingId, maxSymbols) => {
    expect(hex([...objectPackets({ ...object, parity })][2 + parity])).toBe(hex(fromHex(text)));
    expect(parsePacket(fromHex(text))).toEqual({
      tsi: object.tsi,
      toi: object.toi,
      encodingId,
      closeSession: false,
      closeObject: false,
      fti: { encodingId, length: 5, symbolSize: 2, blockSize: 2, maxSymbols },
      symbol: { block: 1, id: 0, bytes: fromHex('ee') },
    });
  },
);

test('a table has TOI 0 and extension 192, with version 2 and a 20-bit id', () => {
  const [packet] = tablePackets(fromHex('00'), 0xabcde);
  expect(hex(packet.subarray(12, 20))).toBe('00000000c02abcde');
  expect(parsePacket(packet).fdtInstanceId).toBe(0xabcde);
});

test.each([
  ['16-bit identifiers', '10100300 00000000 0007 0009 00000000 aa', { tsi: 7, toi: 9 }],
  ['48-bit identifiers', '10b00500 00000000 010000000007 010000000009 00000000 aa', { toi: 2 ** 40 + 9 }],
  ['a long CCI', `1c100600 ${'ff'.repeat(16)} 0007 0009 00000000 aa`, { tsi: 7, toi: 9 }],
  [
    'unknown extensions',
    '10100600 00000000 0007 0009 0202ffffffffffff c8ffffff 00020003 aa',
    { symbol: { block: 2, id: 3 } },
  ],
  ['close-object', '10110300 00000000 0007 0009', { closeObject: true, closeSession: false }],
  [
    'close-session alone',
    '10820300 00000000 00000007',
    { closeSession: true, toi: undefined, symbol: undefined },
  ],
  ['FLUTE version 1', '10100400 00000000 0007 0000 c0100005', { fdtInstanceId: 5 }],
])('it reads %s', (_, text, expected) => {
  expect(parsePacket(fromHex(text))).toMatchObject(expected);
});

test.each([
  ['another LCT version', '20100300 00000000 0007 0009'],
  ['another FEC scheme', '10100306 00000000 0007 0009'],
  ['another FLUTE version', '10100400 00000000 0007 0000 c0300005'],
  ['no TSI', '10200300 00000000 00000009'],
  ['a symbol with no TOI', '10800300 00000000 00000007 00000000 aa'],
  ['a TOI past 2⁵³', '10c00500 00000000 00000007 0020000000000001'],
  ['a header shorter than its fields', '10100200 00000000 0007 0009'],
  ['a header longer than the datagram', '1010ff00 00000000 0007 0009'],
  ['an extension of no length', '10100400 00000000 0007 0009 02000000'],
  ['an extension that overruns the header', '10100400 00000000 0007 0009 02020000 00000000'],
  ['an FTI of the wrong size', '10100400 00000000 0007 0009 40010000'],
  ['a symbol size of 0', REED_SOLOMON.replace('0002 02 03', '0000 02 03')],
  ['a block size of 0', REED_SOLOMON.replace('0002 02 03', '0002 00 03')],
  ['more blocks than can be numbered', NO_CODE.replace('000000000005', 'ffffffffffff')],
  ['half a payload id', '10100300 00000000 0007 0009 0000'],
])('it refuses %s', (_, text) => {
  expect(parsePacket(fromHex(text))).toBeUndefined();
});
