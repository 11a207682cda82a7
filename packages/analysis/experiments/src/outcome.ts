import type { SimulationResult } from '@rondocast/simulator';

/** How the runs of several seeds make one figure. */
export const SUMS = ['viewers', 'rejected', 'verified', 'stalls'] as const;
export const MEANS = ['meanChannels', 'meanBitsPerSecond', 'meanWait'] as const;
export const MAXIMA = [
  'peakChannels',
  'peakBitsPerSecond',
  'maxWait',
  'maxClientChannels',
  'maxClientBuffer',
] as const;
export const FIGURES = [...SUMS, ...MEANS, ...MAXIMA, 'lowerBoundChannels'] as const;

export type Figures = Pick<SimulationResult, (typeof FIGURES)[number]>;

export interface Run extends Figures, Pick<SimulationResult, 'options' | 'intervals' | 'notices'> {
  /** Absent from a run that an older version saved. */
  readonly unicastChannels?: number;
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
