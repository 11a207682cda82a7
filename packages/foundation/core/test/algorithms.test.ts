import fc from 'fast-check';
import { expect, it } from 'vitest';
import { firstIndex, Heap, kEdgeShortestPath, peakOverlap } from '../src/index.js';

it('pops like a stable sort, with pushes in between', () => {
  fc.assert(
    fc.property(fc.array(fc.option(fc.nat(5)), { size: 'medium' }), (steps) => {
      const heap = new Heap();
      const plain = [];
      steps.forEach((key, id) => {
        if (key !== null) {
          heap.push(key, id);
          plain.push({ key, id });
          plain.sort((a, b) => a.key - b.key);
        } else if (plain.length > 0) expect(heap.pop()).toBe(plain.shift().id);
        expect([heap.size, heap.leastKey]).toEqual([plain.length, plain[0]?.key ?? Infinity]);
      });
    }),
  );
});

it('finds the k-edge path that trying every path finds', () => {
  const costs = fc.array(fc.nat(9), { minLength: 64, maxLength: 64 });
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 7 }),
      fc.integer({ min: 1, max: 8 }),
      costs,
      (last, edges, table) => {
        const cost = (from, to) => table[from * 8 + to];
        const plain = (from, left) => {
          let best = left === 0 && from === last ? 0 : Infinity;
          for (let to = from + 1; left > 0 && to <= last; to++)
            best = Math.min(best, cost(from, to) + plain(to, left - 1));
          return best;
        };
        const path = kEdgeShortestPath(last, edges, cost);
        expect(path.cost).toBe(plain(0, edges));
        if (edges > last) return;
        expect([path.nodes.length, path.nodes[0], path.nodes.at(-1)]).toEqual([edges + 1, 0, last]);
        expect(path.nodes.slice(1).reduce((sum, to, index) => sum + cost(path.nodes[index], to), 0)).toBe(
          path.cost,
        );
      },
    ),
  );
});

it('finds the peak overlap that counting at every point finds', () => {
  const interval = fc.tuple(fc.nat(10), fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 2 }));
  fc.assert(
    fc.property(fc.array(interval), (list) => {
      const levels = Array.from({ length: 16 }, (_, point) =>
        list.reduce(
          (sum, [start, span, weight]) => sum + (start <= point && point < start + span ? weight : 0),
          0,
        ),
      );
      const peak = Math.max(...levels);
      const columns = [
        list.map(([start]) => start),
        list.map(([start, span]) => start + span),
        list.map((row) => row[2]),
      ];
      expect(peakOverlap(...columns)).toEqual({ peak, at: levels.indexOf(peak) });
    }),
  );
});

it('finds the first index that passes', () => {
  for (let from = 0; from <= 9; from++)
    expect(firstIndex(7, (index) => index >= from)).toBe(Math.min(from, 7));
});
