// GF(256) over x⁸ + x⁴ + x³ + x² + 1, with generator α = 2 (RFC 5510, section 8.1). Addition is XOR.
const POLYNOMIAL = 0x11d;

/** The number of non-zero elements, and so the modulus of logarithms. */
export const ORDER = 255;

/** `POWER[i]` is αⁱ. */
export const POWER: Uint8Array = new Uint8Array(ORDER);

/** The inverse of `POWER`. Zero has no logarithm; its entry is 0, so that it drops out of a sum. */
export const LOG: Uint8Array = new Uint8Array(256);

for (let exponent = 0, element = 1; exponent < ORDER; exponent++) {
  POWER[exponent] = element;
  LOG[element] = exponent;
  element = (element << 1) ^ (element & 0x80 ? POLYNOMIAL : 0);
}

export function multiply(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : POWER[(LOG[a] + LOG[b]) % ORDER];
}
