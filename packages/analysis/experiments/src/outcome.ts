import type { SimulationResult } from '@rondocast/simulator';

/** Figures that are summed over a point's seeds. */
export const SUMS = ['viewers', 'rejected', 'verified', 'stalls'] as const;
/** Figures that are averaged over a point's seeds. */
export const MEANS = ['meanChannels', 'meanBitsPerSecond', 'meanWait'] as const;
/** Figures for which a point takes the highest of any seed. */
export const MAXIMA = [
  'peakChannels',
  'peakBitsPerSecond',
  'maxWait',
  'maxClientChannels',
  'maxClientBuffer',
] as const;
/** Every number that a sweep keeps of a simulation. */
export const FIGURES = [...SUMS, ...MEANS, ...MAXIMA, 'lowerBoundChannels'] as const;

/** Those numbers, with the meanings that they have in `SimulationResult`. */
export type Figures = Pick<SimulationResult, (typeof FIGURES)[number]>;

/** What a sweep keeps of one simulation. */
export interface Run extends Figures, Pick<SimulationResult, 'options' | 'intervals' | 'notices'> {
  /** What plain HTTP would average for the same viewings. Absent from a run that an older version saved. */
  readonly unicastChannels?: number;
  /** The messages of the first faults that the verifier found. */
  readonly faults: readonly string[];
}

/** What a job gives: a run, or why the protocol cannot meet the limits. */
export type Outcome = Run | { readonly unfit: string };

export function hasFigures(value: unknown): boolean {
  return FIGURES.every((key) => typeof (value as Partial<Figures> | null | undefined)?.[key] === 'number');
}

/** Whether something read from a journal or a queue is an outcome. */
export function isOutcome(value: unknown): value is Outcome {
  const { unfit, faults, notices } = (value ?? {}) as Record<string, unknown>;
  return typeof unfit === 'string' || (hasFigures(value) && Array.isArray(faults) && Array.isArray(notices));
}
