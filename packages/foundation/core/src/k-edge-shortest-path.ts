/** The result of {@link kEdgeShortestPath}. */
export interface Path {
  /** Infinity when no path has that many edges. */
  readonly cost: number;
  /** The nodes visited, from 0 to the last. Empty when there is no path. */
  readonly nodes: number[];
}

/**
 * The cheapest path of exactly `edges` edges from node 0 to `lastNode`, where an edge leads from any node to
 * any later one. This is the best way to cut a sequence into `edges` parts, for any cost of a part.
 *
 * It takes O(edges × lastNode²) time. Faster solvers that rely on one particular cost are tested against it.
 */
export function kEdgeShortestPath(
  lastNode: number,
  edges: number,
  cost: (from: number, to: number) => number,
): Path {
  let best = new Float64Array(lastNode + 1).fill(Infinity);
  best[0] = 0;
  const parents: Int32Array[] = [];
  for (let edge = 1; edge <= edges; edge++) {
    const next = new Float64Array(lastNode + 1).fill(Infinity);
    const parent = new Int32Array(lastNode + 1);
    for (let to = edge; to <= lastNode; to++) {
      for (let from = to - 1; from >= edge - 1; from--) {
        if (best[from] === Infinity) continue;
        const total = best[from] + cost(from, to);
        if (total <= next[to]) {
          next[to] = total;
          parent[to] = from;
        }
      }
    }
    best = next;
    parents.push(parent);
  }
  if (best[lastNode] === Infinity) return { cost: Infinity, nodes: [] };
  const nodes = [lastNode];
  for (const parent of parents.reverse()) nodes.push(parent[nodes[nodes.length - 1]]);
  return { cost: best[lastNode], nodes: nodes.reverse() };
}
