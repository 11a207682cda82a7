import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ReedSolomon } from '../src/index.js';
import { hex, symbolsOf } from './symbols.js';

describe.each([true, false])('with simd %s', (simd) => {
  const code = new ReedSolomon({ simd });

  test('every pattern of loss in a block of 5 + 4 is either repaired or refused', () => {
    const source = symbolsOf(5, 70);
    const symbols = [...source, ...code.encode(source, 4)];
    for (let pattern = 0; pattern < 2 ** 9; pattern++) {
      const kept = symbols.map((symbol, id) => (pattern & (1 << id) ? symbol : undefined));
      const count = kept.filter(Boolean).length;
      if (count >= 5) expect(hex(code.decode(kept, 5))).toEqual(hex(source));
      else expect(() => code.decode(kept, 5)).toThrow(`Decoding needs 5 symbols, and has only ${count}.`);
    }
  });

  test('any k of 256 symbols give back the source', () => {
    const ids = Array.from({ length: 256 }, (_, id) => id);
    fc.assert(
      fc.property(fc.shuffledSubarray(ids, { minLength: 1 }), fc.nat(), (keptIds, seed) => {
        const source = symbolsOf(keptIds.length, 9, seed);
        const symbols = [...source, ...code.encode(source, 256 - source.length)];
        const kept = [];
        for (const id of keptIds) kept[id] = symbols[id];
        expect(hex(code.decode(kept, source.length))).toEqual(hex(source));
      }),
    );
  });

  test('a later call changes neither its arguments nor an earlier result', () => {
    const source = symbolsOf(4, 64);
    const parity = code.encode(source, 2);
    const before = hex([...source, ...parity]);
    code.decode([undefined, undefined, source[2], source[3], ...parity], 4);
    code.encode(symbolsOf(4, 64, 1), 2);
    expect(hex([...source, ...parity])).toEqual(before);
  });
});

test('wrong arguments are named', () => {
  const code = new ReedSolomon();
  expect(() => code.encode([], 1)).toThrow('The number of source symbols must be');
  expect(() => code.encode(symbolsOf(200, 1), 57)).toThrow('parityCount must be a whole number from 0 to 56');
  expect(() => code.encode(symbolsOf(2, 1), 1.5)).toThrow(RangeError);
  expect(() => code.encode([new Uint8Array(2), new Uint8Array(3)], 1)).toThrow('not both 2 and 3 bytes');
  expect(() => code.decode([new Uint8Array(2), undefined, new Uint8Array(3)], 2)).toThrow('one length');
  expect(() => code.decode(symbolsOf(2, 1), 0)).toThrow('sourceCount must be');
  expect(() => code.decode(symbolsOf(257, 1), 2)).toThrow('The length of symbols must be');
});
