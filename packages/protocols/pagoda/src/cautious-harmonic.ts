import { harmonic } from '@rondocast/core';
import { defineProtocol } from '@rondocast/model';
import { createGrid, type Size } from '@rondocast/slotted';
import { chooseSegments, harmonicDesign, harmonicSizeOptions, wholeStream } from './harmonic-design.js';

const bandwidth = (segments: number): number => (segments < 3 ? segments : 1 / 2 + harmonic(segments - 1));

/**
 * Cautious harmonic broadcasting. Segments 2 and 3 take turns at the play rate, and each later one comes round a
 * slot sooner than in harmonic broadcasting, so it is whole before it plays.
 */
export const cautiousHarmonic = defineProtocol<Size>({
  name: 'cautious-harmonic',
  summary: 'Repeats each segment on a slow stream of its own, so that it is whole before it plays',
  source: 'Pâris, Carter and Long, "Efficient Broadcasting Protocols for Video on Demand"',
  options: harmonicSizeOptions,
  design(setting, given) {
    const segments = chooseSegments(setting, given, bandwidth);
    const grid = createGrid(setting.video.length, segments);
    const streams = [wholeStream(grid, 1, 1, 1)];
    const sharing = Math.min(2, segments - 1);
    if (sharing > 0) streams.push(wholeStream(grid, 2, sharing, sharing));
    for (let segment = 4; segment <= segments; segment++)
      streams.push(wholeStream(grid, segment, 1, segment - 1));
    return { options: { segments }, ...harmonicDesign(grid, streams) };
  },
});
