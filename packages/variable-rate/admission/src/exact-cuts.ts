import { LineStack } from './line-stack.js';
import { SplitHulls } from './split-hulls.js';

/** The most back pointers kept at once: 128 MB. A larger problem is halved until it fits. */
const TABLE_ENTRIES = 2 ** 25;

/**
 * For each number of frames, the least area of `steps` steps that cover those first frames. `later` more steps
 * are to follow, so only the numbers that leave each of them a frame are filled in.
 *
 * The splits at which the last step could start fall into runs that give it the same height: a stack of maxima.
 * The best split of a run lies on its convex hull, and makes the run's area a line in the number of frames. The
 * cost is not Monge, so the usual divide and conquer on the split would be wrong.
 */
function leastAreas(bits: Float64Array, steps: number, later: number, splits?: Int32Array[]): Float64Array {
  const size = bits.length + 1;
  const spare = bits.length - steps - later;
  const area = new Float64Array(size);
  for (let end = 1, peak = 0; end < size; end++) {
    peak = Math.max(peak, bits[end - 1]);
    area[end] = peak * end;
  }
  const next = new Float64Array(size);
  const hulls = new SplitHulls(area);
  const lines = new LineStack(size);
  // For each run on the stack: its last split, which is also its tallest frame, and its best split.
  const runLast = new Int32Array(size);
  const runBest = new Int32Array(size);
  const chosen = new Int32Array(spare + 1);

  const addStep = (first: number): void => {
    lines.clear();
    for (let frame = first, runs = 0; frame <= first + spare; frame++) {
      const height = bits[frame];
      let best = frame;
      while (runs > 0 && bits[runLast[runs - 1]] <= height) {
        runs--;
        hulls.join(runBest[runs], runLast[runs], best, frame);
        best = runBest[runs];
        lines.pop();
      }
      best = hulls.best(best, frame, height);
      runLast[runs] = frame;
      runBest[runs++] = best;
      lines.push(height, area[best] - height * best);
      const run = lines.lowestAt(frame + 1);
      const split = runBest[run];
      chosen[frame - first] = split;
      next[frame + 1] = area[split] + bits[runLast[run]] * (frame + 1 - split);
    }
  };
  for (let done = 1; done < steps; done++) {
    addStep(done);
    area.set(next.subarray(done + 1, done + spare + 2), done + 1);
    splits?.push(chosen.slice());
  }
  return area;
}

/** Where the first `before` steps end in a best envelope, found from both ends without back pointers. */
function middleCut(bits: Float64Array, before: number, after: number): number {
  const forward = leastAreas(bits, before, after);
  const backward = leastAreas(bits.toReversed(), after, before);
  const total = (cut: number): number => forward[cut] + backward[bits.length - cut];
  let best = before;
  for (let cut = before + 1; cut <= bits.length - after; cut++) if (total(cut) < total(best)) best = cut;
  return best;
}

/** The end of each step of a least-waste envelope, in O(steps × N log N) time. `steps` is from 1 to N. */
export function exactCuts(bits: Float64Array, steps: number, tableEntries = TABLE_ENTRIES): number[] {
  if ((steps - 1) * (bits.length - steps + 1) > tableEntries) {
    const before = steps >> 1;
    const cut = middleCut(bits, before, steps - before);
    const rest = exactCuts(bits.subarray(cut), steps - before, tableEntries).map((end) => cut + end);
    return exactCuts(bits.subarray(0, cut), before, tableEntries).concat(rest);
  }
  const splits: Int32Array[] = [];
  leastAreas(bits, steps, 0, splits);
  const ends = [bits.length];
  for (let step = steps; step > 1; step--) ends.push(splits[step - 2][ends[ends.length - 1] - step]);
  return ends.reverse();
}
