import { createHash } from 'node:crypto';

/** Repeatable noise. */
export function symbolsOf(count: number, size: number, seed = 0): Uint8Array[] {
  return Array.from(
    { length: count },
    (_, id) =>
      new Uint8Array(createHash('shake128', { outputLength: size }).update(`${seed}/${id}`).digest()),
  );
}

export function hex(symbols: readonly Uint8Array[]): string[] {
  return symbols.map((symbol) => Buffer.from(symbol).toString('hex'));
}
