import { harmonic } from '@rondocast/core';
import { defineProtocol, option, type Setting, type Transmission } from '@rondocast/model';
import { checkSegments, createGrid, type Grid, inTurn, type Size } from '@rondocast/slotted';
import {
  chooseSegments,
  harmonicDesign,
  harmonicSizeOptions,
  type HarmonicStream,
  wholeStream,
} from './harmonic-design.js';

/** The options of {@link quasiHarmonic}. */
export interface QuasiHarmonicOptions extends Size {
  /** Fragments that a stream sends in each slot. */
  readonly subslots: number;
  /** The last segment that is cut into fragments. Later ones go as in cautious harmonic broadcasting. */
  readonly fragmented: number;
}

const USUAL_SUBSLOTS = 4;

/**
 * Cutting segment i saves under 1/i² of a channel, yet adds as many transmissions as cutting the second does.
 * All the segments past this one together would save less than a twentieth of a channel.
 */
const USUAL_FRAGMENTED = 16;

/** Past 512 segments, fewer are cut, or simulating them would be slow. The first four give most of the saving. */
const usualFragmented = (segments: number): number =>
  Math.max(4, Math.min(USUAL_FRAGMENTED, Math.floor(8192 / segments)));

const fragmentsOf = (segment: number, subslots: number): number => segment * subslots - 1;

/**
 * The last subslots of the slots carry the first `segment` − 1 fragments in turn, so those are there before the
 * segment plays. Subslot k carries the `segment` fragments from k × `segment` on, none of which plays before it.
 */
function fragmentAt(segment: number, subslots: number, slot: number, subslot: number): number {
  return subslot === subslots ? 1 + (slot % (segment - 1)) : subslot * segment + (slot % segment);
}

function fragmentedStream({ slotLength }: Grid, segment: number, subslots: number): HarmonicStream {
  const fragments = fragmentsOf(segment, subslots);
  const timeAt = (slot: number, subslot: number): number => (slot + subslot / subslots) * slotLength;
  const positionAt = (fragment: number): number => (segment - 1 + fragment / fragments) * slotLength;
  return {
    segments: 1,
    speed: subslots / fragments,
    periodSlots: subslots === 1 ? segment - 1 : segment,
    *transmissions(channel): Generator<Transmission> {
      for (let slot = 0; ; slot++) {
        for (let subslot = 1; subslot <= subslots; subslot++) {
          const fragment = fragmentAt(segment, subslots, slot, subslot);
          const [start, end] = [timeAt(slot, subslot - 1), timeAt(slot, subslot)];
          yield { channel, start, end, from: positionAt(fragment - 1), to: positionAt(fragment) };
        }
      }
    },
  };
}

/** The last of `segments` to cut: as given, or else the usual one, or the last whose fragments the network can take. */
function lastFragmented(setting: Setting, segments: number, subslots: number, given?: number): number {
  const mostFragments = setting.video.length / segments / setting.shortestSegment;
  const usual = Math.min(usualFragmented(segments), Math.floor((mostFragments + 1) / subslots));
  return Math.max(1, Math.min(given ?? usual, segments));
}

/** Quasi-harmonic broadcasting. A viewer may still be receiving a segment while it plays it. */
export const quasiHarmonic = defineProtocol<QuasiHarmonicOptions>({
  name: 'quasi-harmonic',
  summary: 'Harmonic broadcasting with the fragments of each segment reordered, so that none is late',
  source: 'Pâris, Carter and Long, "Efficient Broadcasting Protocols for Video on Demand"',
  options: {
    ...harmonicSizeOptions,
    subslots: option.count('fragments that a stream sends in each slot; default 4', { max: 1000 }),
    fragmented: option.count('the last segment that is cut into fragments; by default up to 16', {
      max: 10_000,
    }),
  },
  design(setting, { subslots = USUAL_SUBSLOTS, ...given }) {
    const bandwidth = (count: number): number => {
      const last = lastFragmented(setting, count, subslots, given.fragmented);
      const cut = inTurn(2, last - 1).reduce(
        (sum, segment) => sum + subslots / fragmentsOf(segment, subslots),
        0,
      );
      return 1 + cut + harmonic(count - 1) - harmonic(last - 1);
    };
    const segments = chooseSegments(setting, given, bandwidth);
    const fragmented = lastFragmented(setting, segments, subslots, given.fragmented);
    checkSegments((fragmented * fragmented * subslots) / 2);
    const grid = createGrid(setting.video.length, segments);
    const streams = inTurn(1, segments).map((segment) =>
      segment > 1 && segment <= fragmented
        ? fragmentedStream(grid, segment, subslots)
        : wholeStream(grid, segment, 1, Math.max(1, segment - 1)),
    );
    return { options: { segments, subslots, fragmented }, ...harmonicDesign(grid, streams) };
  },
});
