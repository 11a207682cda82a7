import type { Figure } from '@rondocast/charts';
import type { Lab } from './lab.js';
import type { Test, Value } from './verdict.js';

/**
 * Where our number comes from.
 *
 * - `simulation`: a run whose schedule was checked.
 * - `plan`: read off a periodic schedule that was built.
 * - `solver`: an envelope, a smoothing or an enumeration, which serves no viewer.
 * - `formula`: worked out, with no schedule behind it.
 */
export type Basis = 'simulation' | 'plan' | 'solver' | 'formula';

/** Seconds, bits a second, a share of 1, or a ratio. Without a unit, a value is a count or in channels. */
export type Unit = 'duration' | 'bitRate' | 'share' | 'times';

/** Something that a paper says, and what we find. */
export interface Finding {
  /** In our words, with the quantity that stands for it in brackets. */
  readonly claim: string;
  /** How `measured` is compared with `published`, and with what tolerance. */
  readonly test: Test;
  /**
   * From the paper's words or tables. For a ranking it is the value at which the two sides would tie: a ratio of 1, or
   * a count of 0.
   */
  readonly published: Value;
  /** Our value, in the same unit. NaN when it is undefined, as the ratio of two zeros is. */
  readonly measured: Value;
  /** The unit of both values. Absent for a count or a number of channels. */
  readonly unit?: Unit;
  /** Default: that of the experiment. */
  readonly basis?: Basis;
  /** It follows from the definitions, so it checks our code and is no evidence for the paper. */
  readonly byConstruction?: boolean;
  /** What a reader must know to weigh the verdict. */
  readonly note?: string;
}

export interface Outcome {
  readonly chart: Omit<Figure, 'title'>;
  readonly findings: readonly Finding[];
}

/** One figure of one paper. */
export interface Experiment {
  /** As typed on the command line. */
  readonly name: string;
  readonly title: string;
  readonly basis: Basis;
  run(lab: Lab): Outcome;
}

type Ranking = (claim: string, measured: number) => Finding;

const ranking =
  (test: Test): Ranking =>
  (claim, measured) => ({ claim, test, published: 1, measured, unit: 'times' });

/** Claims about the ratio of two quantities. */
export const ratio = {
  below: ranking('below'),
  above: ranking('above'),
  atMost: ranking('at-most'),
  noWorse: ranking('no-worse'),
  about: ranking('about'),
  matches: ranking('matches'),
};

export function exactly(claim: string, published: Value, measured: Value, unit?: Unit): Finding {
  return { claim, test: 'exactly', published, measured, unit };
}

export const byConstruction = (finding: Finding): Finding => ({ ...finding, byConstruction: true });

/** Shows our value with no verdict. `why` names what a verdict would depend on, other than the thesis's method. */
export const unjudged = (why: string, finding: Finding): Finding => ({
  ...finding,
  test: 'other-traces',
  note: why,
});

/** A size that the thesis measured on traces that we do not have. Ours is shown beside it, and not judged. */
export function onOtherTraces(claim: string, published: Value, measured: Value, unit?: Unit): Finding {
  return { claim, test: 'other-traces', published, measured, unit };
}
