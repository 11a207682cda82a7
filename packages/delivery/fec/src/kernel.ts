import { multiply } from './field.js';

/** Writes to each output the sum of the inputs, weighted by its row of `matrix`. All have one length. */
export type Kernel = (
  matrix: Uint8Array,
  inputs: readonly Uint8Array[],
  outputs: readonly Uint8Array[],
) => void;

const multiples: (Uint8Array | undefined)[] = [];

function multiplesOf(factor: number): Uint8Array {
  return (multiples[factor] ??= new Uint8Array(256).map((_, byte) => multiply(factor, byte)));
}

/** Gives the same bytes as the SIMD kernel, with one table look-up for each byte. */
export const plainKernel: Kernel = (matrix, inputs, outputs) => {
  let cell = 0;
  for (const output of outputs) {
    output.fill(0);
    for (const input of inputs) {
      const table = multiplesOf(matrix[cell++]);
      for (let i = 0; i < output.length; i++) output[i] ^= table[input[i]];
    }
  }
};
