import { expect, test } from 'vitest';
import { multiply } from '../src/field.js';

test('every product equals long multiplication modulo 0x11d', () => {
  const wrong = [];
  for (let a = 0; a < 256; a++) {
    for (let b = 0; b < 256; b++) {
      let product = 0;
      for (let bit = 0; bit < 8; bit++) if (b & (1 << bit)) product ^= a << bit;
      for (let bit = 14; bit >= 8; bit--) if (product & (1 << bit)) product ^= 0x11d << (bit - 8);
      if (multiply(a, b) !== product) wrong.push([a, b]);
    }
  }
  expect(wrong).toEqual([]);
});
