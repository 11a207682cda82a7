/** Sums of fractional rates round. A link is overfull only by more than this share. */
export const ROUNDING = 1e-12;

/**
 * The bits lost in one pass of `load`, which is in bits for each frame time, when a link that carries
 * `capacityBits` a frame time has a buffer of `bufferBits` before it. With no buffer this is equation 3.11.
 */
export function lostBits(load: Float64Array, capacityBits: number, bufferBits = 0): number {
  const slack = capacityBits * ROUNDING;
  let queued = 0;
  const pass = (): number => {
    let lost = 0;
    for (let frame = 0; frame < load.length; frame++) {
      queued = Math.max(0, queued + load[frame] - capacityBits);
      if (queued > bufferBits + slack) lost += queued - bufferBits;
      queued = Math.min(queued, bufferBits);
    }
    return lost;
  };
  if (bufferBits > 0) {
    // Find the buffer's steady state first. An overloaded link fills its buffer at some time in every pass,
    // and any other link empties it. So one pass, started full or empty to match, ends at the level from
    // which every later pass starts.
    if (load.reduce((sum, bits) => sum + bits, 0) > (capacityBits + slack) * load.length) queued = bufferBits;
    pass();
  }
  return pass();
}
