/** A corner of the curve of bits sent: by the end of this many frame times, this many have gone out. */
export interface Corner {
  readonly frame: number;
  readonly bits: number;
}

/** The bounds on the bits sent by the end of each frame time. */
export interface Corridor {
  readonly frames: number;
  /** Less would starve the player. */
  least(frame: number): number;
  /** More would overflow its buffer. */
  most(frame: number): number;
}

/**
 * A frame is played at the end of its frame time, after that time's bits have arrived, so it needs room in the
 * buffer (section 2.3.3 of the thesis). A frame that is larger than the buffer has to arrive just in time.
 */
export function corridorOf(cumulativeBits: Float64Array, bufferBits: number, delayFrames = 0): Corridor {
  const count = cumulativeBits.length - 1;
  const least = (frame: number): number => cumulativeBits[Math.max(0, frame - delayFrames)];
  return {
    frames: count + delayFrames,
    least,
    most: (frame) => Math.max(least(frame), Math.min(least(frame - 1) + bufferBits, cumulativeBits[count])),
  };
}

export function slope(from: Corner, to: Corner): number {
  return (to.bits - from.bits) / (to.frame - from.frame);
}
