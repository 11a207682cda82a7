import type { Outlet } from '@rondocast/wire';

/** Small enough to stay in the processor's cache, and many times the largest batch. */
const RING_BYTES = 2 ** 18;

/**
 * Hands out memory for packets, one after another in a ring. New memory for each would keep the garbage collector
 * busier than the sender. If the outlet still holds packets when the ring is full, it keeps that ring.
 */
export function packetMemory(outlet: Outlet): (length: number) => Uint8Array {
  let ring = new ArrayBuffer(RING_BYTES);
  let used = 0;
  return (length) => {
    if (used + length > RING_BYTES) {
      if (!outlet.isDrained?.()) ring = new ArrayBuffer(RING_BYTES);
      used = 0;
    }
    used += length;
    return new Uint8Array(ring, used - length, length);
  };
}
