/**
 * The greatest total weight of the half-open intervals that cover one point, and the first such point.
 * Interval i runs from `starts[i]` to `ends[i]`, which must be later.
 */
export function peakOverlap(
  starts: readonly number[],
  ends: readonly number[],
  weights: readonly number[],
): { peak: number; at: number } {
  // When all weights are equal, they need not be sorted along with the times. The times can then be sorted as
  // a typed array, which is several times as fast.
  const equal = weights.every((weight) => weight === weights[0]);
  const inOrder = (times: readonly number[]): [ArrayLike<number>, ArrayLike<number>] => {
    if (equal) return [new Float64Array(times).sort(), weights];
    const order = times.map((_, index) => index).sort((a, b) => times[a] - times[b]);
    return [order.map((index) => times[index]), order.map((index) => weights[index])];
  };
  const [opens, gains] = inOrder(starts);
  const [closes, losses] = inOrder(ends);
  let peak = 0;
  let at = 0;
  let level = 0;
  for (let opened = 0, closed = 0; opened < opens.length; opened++) {
    while (closes[closed] <= opens[opened]) level -= losses[closed++];
    level += gains[opened];
    if (level > peak) {
      peak = level;
      at = opens[opened];
    }
  }
  return { peak, at };
}
