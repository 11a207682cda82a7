import type { Corner, Corridor } from './corridor.js';

/**
 * Piecewise constant bit rate, after Chang and Kung as section 2.3.1 of the thesis describes it. Half the buffer
 * is loaded before play, and each piece lasts until the least rate that it needs passes the most that it may have.
 */
export function pcbrCorners(corridor: Corridor, bufferBits: number): Corner[] {
  let corner: Corner = { frame: 0, bits: Math.min(bufferBits / 2, corridor.least(corridor.frames)) };
  const corners = [corner];
  while (corner.frame < corridor.frames) {
    let leastRate = 0;
    let mostRate = Infinity;
    let end = corner.frame;
    let starves = false;
    for (; end < corridor.frames; end++) {
      const span = end + 1 - corner.frame;
      const needs = (corridor.least(end + 1) - corner.bits) / span;
      const allows = (corridor.most(end + 1) - corner.bits) / span;
      starves = needs > mostRate;
      if (starves || allows < leastRate) break;
      leastRate = Math.max(leastRate, needs);
      mostRate = Math.min(mostRate, allows);
    }
    // The thesis does not say which rate of the range is taken. This one leaves the next piece the most room.
    const bits = corner.bits + (starves ? mostRate : leastRate) * (end - corner.frame);
    corner = { frame: end, bits: Math.max(corridor.least(end), Math.min(bits, corridor.most(end))) };
    corners.push(corner);
  }
  return corners;
}
