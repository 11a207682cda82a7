/**
 * Keeps the first, lowest, highest and last point of each run that falls in one pixel column. A line through
 * those looks the same as a line through all, and no spike is lost.
 */
export function thin<Point extends { readonly y: number }>(
  points: readonly Point[],
  columnOf: (point: Point) => number,
): Point[] {
  const kept: Point[] = [];
  for (let first = 0, next: number; first < points.length; first = next) {
    const column = columnOf(points[first]);
    let [lowest, highest] = [first, first];
    for (next = first + 1; next < points.length && columnOf(points[next]) === column; next++) {
      if (points[next].y < points[lowest].y) lowest = next;
      if (points[next].y > points[highest].y) highest = next;
    }
    const chosen = new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), next - 1]);
    for (const index of chosen) kept.push(points[index]);
  }
  return kept;
}
