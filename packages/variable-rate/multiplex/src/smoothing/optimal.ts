import { type Corner, type Corridor, slope } from './corridor.js';

/** The corners that one wall of the corridor may yet force on the path, from `head` on. */
interface Chain {
  readonly corners: Corner[];
  head: number;
  /** 1 for the upper wall, around which the path bends upwards, and −1 for the lower. */
  readonly bend: 1 | -1;
}

/**
 * The optimal smoothing of Salehi, Zhang, Kurose and Towsley: the shortest path through the corridor, which has
 * both the least peak and the least variance. A funnel finds it in linear time.
 */
export function optimalCorners(corridor: Corridor): Corner[] {
  const path: Corner[] = [{ frame: 0, bits: 0 }];
  const upper: Chain = { corners: [], head: 0, bend: 1 };
  const lower: Chain = { corners: [], head: 0, bend: -1 };

  const extend = (own: Chain, facing: Chain, corner: Corner): void => {
    const { corners, bend } = own;
    while (corners.length > own.head) {
      const before = corners.length - 1 > own.head ? corners[corners.length - 2] : path[path.length - 1];
      if (bend * (slope(before, corner) - slope(before, corners[corners.length - 1])) > 0) break;
      corners.pop();
    }
    while (corners.length === own.head && facing.head < facing.corners.length) {
      const apex = path[path.length - 1];
      const blocker = facing.corners[facing.head];
      if (bend * (slope(apex, corner) - slope(apex, blocker)) >= 0) break;
      path.push(blocker);
      facing.head++;
    }
    corners.push(corner);
  };
  for (let frame = 1; frame <= corridor.frames; frame++) {
    extend(upper, lower, { frame, bits: corridor.most(frame) });
    extend(lower, upper, { frame, bits: corridor.least(frame) });
  }
  // The walls meet at the end, which has closed the funnel to a straight line.
  return [...path, ...lower.corners.slice(lower.head)];
}
