/**
 * Small algorithms that several Rondocast packages share.
 *
 * ```ts
 * import { createRandom, fibonacci } from '@rondocast/core';
 *
 * fibonacci(6); // 13
 * createRandom(1).exponential(1 / 60); // seconds to the next request, the same on every run
 * ```
 *
 * @packageDocumentation
 */
export { fibonacci } from './fibonacci.js';
export { greatestCommonDivisor } from './greatest-common-divisor.js';
export { harmonic } from './harmonic.js';
export { Heap } from './heap.js';
export { kEdgeShortestPath, type Path } from './k-edge-shortest-path.js';
export { peakOverlap } from './peak-overlap.js';
export { prefixSums } from './prefix-sums.js';
export { createRandom, type Random } from './random.js';
export { type Range, RangeSet } from './range-set.js';
export { firstIndex } from './search.js';
export { confidenceInterval, type Estimate } from './statistics.js';
