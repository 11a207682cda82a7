import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Partition } from '../src/partition.js';

test('blocks are what dealing the symbols out in turn gives: near-equal, the larger first', () => {
  fc.assert(
    fc.property(
      fc.nat(5000),
      fc.integer({ min: 1, max: 20 }),
      fc.integer({ min: 1, max: 70 }),
      (length, symbolSize, blockSize) => {
        const sizes = new Array(Math.ceil(length / (symbolSize * blockSize))).fill(0);
        for (let symbol = 0; symbol * symbolSize < length; symbol++) sizes[symbol % sizes.length]++;
        const partition = new Partition({
          encodingId: 0,
          length,
          symbolSize,
          blockSize,
          maxSymbols: blockSize,
        });
        expect(partition.blockCount).toBe(sizes.length);
        expect(sizes.map((_, block) => partition.sizeOf(block))).toEqual(sizes);
        let sum = 0;
        expect(sizes.map((_, block) => partition.startOf(block))).toEqual(
          sizes.map((size) => (sum += size) - size),
        );
      },
    ),
  );
});
