import { readFile } from 'node:fs/promises';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { GENERATED_FILE, generatedSource } from '../scripts/compile.js';
import { ReedSolomon } from '../src/index.js';
import { hex, symbolsOf } from './symbols.js';

const simd = new ReedSolomon();
const plain = new ReedSolomon({ simd: false });

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

test('the committed module is what the AssemblyScript source compiles to', async () => {
  const committed = (await readFile(GENERATED_FILE, 'utf8')).replaceAll('\r\n', '\n');
  expect(committed, 'Run `pnpm --filter @rondocast/fec generate`.').toBe(await generatedSource());
});

test('SIMD is used unless it is turned off', () => {
  expect([simd.simd, plain.simd]).toEqual([true, false]);
});

test('SIMD equals its plain twin', () => {
  const size = fc.oneof(fc.nat(200), fc.constantFrom(1400, 2047, 2048, 2049, 5000));
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 30 }), fc.nat(10), size, fc.nat(), (k, parity, bytes, seed) => {
      const source = symbolsOf(k, bytes, seed);
      expect(hex(simd.encode(source, parity))).toEqual(hex(plain.encode(source, parity)));
    }),
  );
});

test.each([1, 128, 255])('the largest block with %i source symbols fits its memory', (k) => {
  const source = symbolsOf(k, 2100);
  expect(hex(simd.encode(source, 256 - k))).toEqual(hex(plain.encode(source, 256 - k)));
});

test.each([
  ['is missing', () => vi.stubGlobal('WebAssembly', undefined)],
  [
    'is refused',
    () =>
      vi.spyOn(WebAssembly, 'Module').mockImplementation(function () {
        throw new WebAssembly.CompileError('refused');
      }),
  ],
])('the twin takes over if WebAssembly %s', (_, disable) => {
  disable();
  const code = new ReedSolomon();
  const source = symbolsOf(5, 100);
  expect(code.simd).toBe(false);
  expect(code.encode(source, 3)).toEqual(simd.encode(source, 3));
});
