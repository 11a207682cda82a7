import { ReedSolomon } from '@rondocast/fec';

let shared: ReedSolomon | undefined;

/** Made on first use, so that a program without parity never compiles the WebAssembly. */
export function codec(): ReedSolomon {
  return (shared ??= new ReedSolomon());
}
