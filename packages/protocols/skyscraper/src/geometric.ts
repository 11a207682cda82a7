/** The share of the video in the first `count` of `segments`, when each is `growth` times the one before. */
export function geometricShare(segments: number, growth: number, count: number): number {
  if (growth === 1) return count / segments;
  const rate = Math.log(growth);
  return Math.exp((count - segments) * rate) * (Math.expm1(-count * rate) / Math.expm1(-segments * rate));
}

/** The least growth from 1 to `most` that `meets` a need which more growth only helps, or `most` if none does. */
export function leastGrowth(most: number, meets: (growth: number) => boolean): number {
  let [low, high] = [1, most];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (meets(middle)) high = middle;
    else low = middle;
  }
  return high;
}
