import { Tournament } from './tournament.js';

/**
 * The end of each step after the bottom-up merge of the thesis's Figure 2.3, in O(N log N) time. It always joins
 * the two neighbours that add the least waste, and of equal pairs the first.
 */
export function greedyCuts(bits: Float64Array, steps: number): number[] {
  const count = bits.length;
  // These arrays are indexed by the first frame of a step.
  const height = bits.slice();
  const end = Int32Array.from(bits, (_, frame) => frame + 1);
  const before = Int32Array.from(bits, (_, frame) => frame - 1);
  const addedWaste = (step: number): number => {
    const next = end[step];
    if (next === count) return Infinity;
    const rise = height[next] - height[step];
    return rise > 0 ? rise * (next - step) : -rise * (end[next] - next);
  };
  // The tournament tree finds the greatest value, and the last of equals. The merge needs the least and the
  // first, so values are negated and indices mirrored.
  const mirror = (index: number): number => count - 1 - index;
  const merges = new Tournament(bits.map((_, place) => -addedWaste(mirror(place))));

  for (let left = count; left > steps; left--) {
    const step = mirror(merges.winner);
    const next = end[step];
    height[step] = Math.max(height[step], height[next]);
    end[step] = end[next];
    if (end[step] < count) before[end[step]] = step;
    merges.set(mirror(next), -Infinity);
    merges.set(mirror(step), -addedWaste(step));
    if (step > 0) merges.set(mirror(before[step]), -addedWaste(before[step]));
  }
  const ends: number[] = [];
  for (let step = 0; step < count; step = end[step]) ends.push(end[step]);
  return ends;
}
