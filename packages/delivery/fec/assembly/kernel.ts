// AssemblyScript. After a change, run this package's `generate` script.
//
// Multiplying by a constant is linear, so a byte's product is that of its low nibble XOR that of its high
// nibble. Each is a look-up among 16 values, which one swizzle does for 16 bytes at once.

function product(bytes: v128, lowTable: v128, highTable: v128, nibble: v128): v128 {
  const low = v128.and(bytes, nibble);
  const high = v128.and(i16x8.shr_u(bytes, 4), nibble);
  return v128.xor(i8x16.swizzle(lowTable, low), i8x16.swizzle(highTable, high));
}

/**
 * Multiplies a matrix of `rows` by `columns` with `columns` inputs, giving `rows` outputs. Inputs and outputs
 * lie end to end, each `size` bytes long, a multiple of 64. Memory starts with 32 bytes of tables a factor.
 */
export function combine(
  matrix: usize,
  rows: usize,
  columns: usize,
  inputs: usize,
  outputs: usize,
  size: usize,
): void {
  const nibble = i8x16.splat(0x0f);
  for (let offset: usize = 0; offset < size; offset += 64) {
    for (let row: usize = 0; row < rows; row++) {
      let sum0 = i8x16.splat(0);
      let sum1 = sum0;
      let sum2 = sum0;
      let sum3 = sum0;
      let input = inputs + offset;
      const end = matrix + (row + 1) * columns;
      for (let cell = end - columns; cell < end; cell++, input += size) {
        const tables = usize(load<u8>(cell)) * 32;
        const low = v128.load(tables);
        const high = v128.load(tables, 16);
        sum0 = v128.xor(sum0, product(v128.load(input), low, high, nibble));
        sum1 = v128.xor(sum1, product(v128.load(input, 16), low, high, nibble));
        sum2 = v128.xor(sum2, product(v128.load(input, 32), low, high, nibble));
        sum3 = v128.xor(sum3, product(v128.load(input, 48), low, high, nibble));
      }
      const output = outputs + row * size + offset;
      v128.store(output, sum0);
      v128.store(output, sum1, 16);
      v128.store(output, sum2, 32);
      v128.store(output, sum3, 48);
    }
  }
}
