import { TIME_TOLERANCE } from '@rondocast/model';
import { cappedCuts } from './capped-cuts.js';
import { OptimalCuts } from './optimal-cuts.js';
import { quantisedCuts } from './quantised-cuts.js';
import {
  cappedSegments,
  type Problem,
  type Segment,
  totalChannels,
  totalRate,
  uncappedSegments,
} from './segments.js';

export interface Segmentation {
  readonly segments: readonly Segment[];
  /** No cuts on as many channels need fewer bits a second. Otherwise they come from a heuristic. */
  readonly optimal: boolean;
  /** The bandwidth with no cap on the viewer or on the server's channels. */
  readonly uncappedBitsPerSecond: number;
}

/** The cuts of least bandwidth for a viewer who can receive it all. */
function cheapestCuts(
  problem: Problem,
  channels: number,
  solver: OptimalCuts,
): { cuts: number[]; optimal: boolean } {
  let cuts = solver.cuts(channels);
  if (problem.quantum === 0) return { cuts, optimal: true };
  const rounded = (some: readonly number[]): number => totalRate(uncappedSegments(problem, some));
  // Each channel takes a quantum at least, so more channels than quanta cannot help.
  for (let fewer = 1; fewer < channels && fewer * problem.quantum < rounded(cuts); fewer++) {
    const other = solver.cuts(fewer);
    if (rounded(other) < rounded(cuts)) cuts = other;
  }
  const exact = quantisedCuts(problem, channels, Math.round(rounded(cuts) / problem.quantum));
  return { cuts: exact ?? cuts, optimal: exact !== undefined };
}

/** The best layout found on at most `channels` channels. Undefined when none keeps to the viewer's caps. */
export function layOut(
  problem: Problem,
  channels: number,
  maxChannels: number,
  solver: OptimalCuts,
): Segmentation | undefined {
  const { cuts, optimal } = cheapestCuts(problem, channels, solver);
  const uncappedBitsPerSecond = totalRate(uncappedSegments(problem, cuts));
  const layoutOf = (some: readonly number[] | undefined): Segmentation | undefined => {
    const segments = some && cappedSegments(problem, some);
    return (
      segments && {
        segments,
        optimal: optimal && totalRate(segments) <= uncappedBitsPerSecond,
        uncappedBitsPerSecond,
      }
    );
  };
  const fitsServer = ({ segments }: Segmentation): boolean =>
    totalChannels(segments) <= maxChannels + TIME_TOLERANCE;

  const direct = layoutOf(cuts);
  const layout = direct?.segments.every(({ joinAfter }) => joinAfter === 0)
    ? direct
    : layoutOf(cappedCuts(problem, channels, cuts));
  if (layout && fitsServer(layout)) return layout;
  // Channels count media seconds, not bits. Cuts that are best for those may fit where the cheapest do not.
  const { positions } = problem.points;
  const even = layoutOf(new OptimalCuts({ positions, bits: positions }, problem.wait).cuts(channels));
  return even && (!layout || totalChannels(even.segments) < totalChannels(layout.segments)) ? even : layout;
}
