import { multiply } from './field.js';
import { KERNEL_WASM } from './kernel.generated.js';
import type { Kernel } from './kernel.js';

/** Longer symbols are worked through in stripes, so that memory is fixed and stays in the cache. */
const STRIPE_BYTES = 2048;
/** What assembly/kernel.ts takes from a symbol at each step. */
const STEP_BYTES = 64;

// Memory holds the nibble tables, the matrix, then a stripe of each input and output.
const TABLE_BYTES = 32;
const MATRIX_AT = 256 * TABLE_BYTES;
const INPUTS_AT = MATRIX_AT + 128 * 128;
const PAGES = Math.ceil((INPUTS_AT + 256 * STRIPE_BYTES) / 65_536);

type Combine = (
  matrix: number,
  rows: number,
  columns: number,
  inputs: number,
  outputs: number,
  size: number,
) => void;

/** Gives `undefined` where there is no WebAssembly or no SIMD, or where a page's policy forbids them. */
export function createSimdKernel(): Kernel | undefined {
  try {
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    const module = new WebAssembly.Module(new Uint8Array(KERNEL_WASM));
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    return kernelOver(new Uint8Array(memory.buffer), exports.combine as Combine);
  } catch {
    return undefined;
  }
}

function kernelOver(heap: Uint8Array, combine: Combine): Kernel {
  for (let factor = 0; factor < 256; factor++) {
    for (let nibble = 0; nibble < 16; nibble++) {
      heap[factor * TABLE_BYTES + nibble] = multiply(factor, nibble);
      heap[factor * TABLE_BYTES + 16 + nibble] = multiply(factor, nibble << 4);
    }
  }
  return (matrix, inputs, outputs) => {
    const { length } = inputs[0];
    heap.set(matrix, MATRIX_AT);
    for (let start = 0; start < length; start += STRIPE_BYTES) {
      const size = Math.min(STRIPE_BYTES, length - start);
      const stride = Math.ceil(size / STEP_BYTES) * STEP_BYTES;
      const outputsAt = INPUTS_AT + inputs.length * stride;
      inputs.forEach((input, i) => {
        heap.set(size === length ? input : input.subarray(start, start + size), INPUTS_AT + i * stride);
      });
      combine(MATRIX_AT, outputs.length, inputs.length, INPUTS_AT, outputsAt, stride);
      outputs.forEach((output, i) => {
        output.set(heap.subarray(outputsAt + i * stride, outputsAt + i * stride + size), start);
      });
    }
  };
}
