import { Heap } from '@rondocast/core';
import { ROUNDING } from './shared-buffer.js';
import type { Stream } from './streams.js';

const BLOCK_FRAMES = 4096;

/** Reads a stream one frame at a time. */
class Reader {
  frame: number;
  readonly #stream: Stream;
  readonly #block = new Float64Array(BLOCK_FRAMES);
  #blockStart = -Infinity;

  constructor(stream: Stream, frame: number) {
    this.#stream = stream;
    this.frame = frame;
  }

  /** The size of the frame that it stands at. */
  get bits(): number {
    if (this.frame >= this.#blockStart + BLOCK_FRAMES) {
      this.#blockStart = this.frame;
      this.#stream.addTo(this.#block.fill(0), this.frame);
    }
    return this.#block[this.frame - this.#blockStart];
  }
}

/**
 * The bits lost in frame times 0 to `frames` under join-the-shortest-queue prefetching (section 3.5.1 of the
 * thesis). Frames that are due go first, and what does not fit is lost. The rest of the link goes, a frame at a
 * time, to the stream that is the fewest frames ahead, while that frame fits the link and the stream's buffer.
 */
export function lostWithPrefetching(
  streams: readonly Stream[],
  capacityBits: number,
  bufferBits: number,
  frames: number,
): number {
  // The buffers start empty, this long before loss is counted.
  const warmUp = Math.ceil(frames / 10);
  const queues = streams.map((stream) => ({
    due: new Reader(stream, -warmUp),
    unsent: new Reader(stream, -warmUp),
    heldBits: 0,
  }));
  const shortest = new Heap<(typeof queues)[number]>();
  let lost = 0;
  for (let frame = -warmUp; frame < frames; frame++) {
    let spare = capacityBits;
    for (const queue of queues) {
      queue.due.frame = frame;
      if (queue.unsent.frame > frame) queue.heldBits -= queue.due.bits;
      else {
        spare -= queue.due.bits;
        queue.unsent.frame++;
      }
    }
    if (frame >= 0 && -spare > capacityBits * ROUNDING) lost -= spare;
    const fits = ({ unsent, heldBits }: (typeof queues)[number]): boolean =>
      unsent.frame < frames + warmUp && unsent.bits <= Math.min(spare, bufferBits - heldBits);
    for (const queue of queues) if (fits(queue)) shortest.push(queue.unsent.frame, queue);
    while (shortest.size > 0) {
      const queue = shortest.pop();
      if (!fits(queue)) continue;
      spare -= queue.unsent.bits;
      queue.heldBits += queue.unsent.bits;
      queue.unsent.frame++;
      if (fits(queue)) shortest.push(queue.unsent.frame, queue);
    }
  }
  return lost;
}
