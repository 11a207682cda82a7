import { InputError, type Video } from '@rondocast/model';
import { cutPoints, finestBitsPerSecond } from './cut-points.js';
import { OptimalCuts } from './optimal-cuts.js';
import { totalRate, uncappedSegments } from './segments.js';

/** What {@link llbeCurve} computes. */
export interface CurveOptions {
  /** Seconds, above 0. */
  readonly wait: number;
  /** The curve runs from 1 to this many, or to one channel for each possible segment if that is fewer. */
  readonly channels: number;
  /**
   * Bits a second. If given, each point also has the bandwidth with every channel rounded up to a multiple of
   * this.
   */
  readonly quantum?: number;
  /** Cut at key frames only. */
  readonly keyFrames?: boolean;
  /** The shortest segment allowed, in seconds. Default 0. */
  readonly shortestSegment?: number;
}

/** The least bandwidth on one number of channels. */
export type CurvePoint = {
  readonly channels: number;
  readonly bitsPerSecond: number;
  /** With a quantum: the same cuts with each channel rounded up (equation 4.10). It need not fall with more channels. */
  readonly roundedBitsPerSecond?: number;
};

function requireWait(wait: number): void {
  if (!(wait > 0 && wait < Infinity)) throw new InputError(`the wait must be above 0, not ${wait}`);
}

/** The least bandwidth for each number of channels, from one run of the solver. */
export function llbeCurve(video: Video, options: CurveOptions): CurvePoint[] {
  const { wait, quantum = 0 } = options;
  requireWait(wait);
  if (!(Number.isInteger(options.channels) && options.channels >= 1)) {
    throw new InputError(`channels must be a whole number from 1, not ${options.channels}`);
  }
  const points = cutPoints(video, options);
  const solver = new OptimalCuts(points, wait);
  const problem = { points, wait, quantum, clientRate: Infinity, clientChannels: Infinity };
  const most = Math.min(options.channels, points.bits.length - 1);
  solver.bitsPerSecond(most);
  return Array.from({ length: most }, (_, index) => ({
    channels: index + 1,
    bitsPerSecond: solver.bitsPerSecond(index + 1),
    ...(quantum > 0 && {
      roundedBitsPerSecond: totalRate(uncappedSegments(problem, solver.cuts(index + 1))),
    }),
  }));
}

/** Bits a second with one channel for each frame: the floor of the curve. */
export function llbeLimit(video: Video, wait: number): number {
  requireWait(wait);
  if (!video.frames) return video.bitsPerSecond * Math.log1p(video.length / wait);
  return finestBitsPerSecond(cutPoints(video, { wait }), wait);
}
