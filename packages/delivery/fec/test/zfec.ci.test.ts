import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ReedSolomon } from '../src/index.js';
import { hex, symbolsOf } from './symbols.js';

const ENCODE = `
import json, sys, zfec
def parity(source, count):
    k = len(source)
    return [s.hex() for s in zfec.Encoder(k, k + count).encode([bytes.fromhex(s) for s in source])[k:]]
print(json.dumps([parity(*block) for block in json.load(sys.stdin)]))
`;

const blocks = [
  ...Array.from({ length: 255 }, (_, i) => ({ source: symbolsOf(i + 1, 67, i), parityCount: 255 - i })),
  { source: symbolsOf(64, 1400), parityCount: 16 },
  { source: symbolsOf(10, 65_000), parityCount: 4 },
];

test.each([true, false])("with simd %s, parity is zfec's for every block size, and decodes", (simd) => {
  const input = JSON.stringify(blocks.map(({ source, parityCount }) => [hex(source), parityCount]));
  const output = execFileSync('/usr/bin/python3', ['-c', ENCODE], {
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  const zfecParity = JSON.parse(output);
  const code = new ReedSolomon({ simd });
  expect(code.simd).toBe(simd);
  blocks.forEach(({ source, parityCount }, i) => {
    expect(hex(code.encode(source, parityCount))).toEqual(zfecParity[i]);
    const kept = source.map((symbol, id) => (id < parityCount ? undefined : symbol));
    const parity = zfecParity[i].map((text) => Buffer.from(text, 'hex'));
    expect(hex(code.decode([...kept, ...parity], source.length))).toEqual(hex(source));
  });
});
