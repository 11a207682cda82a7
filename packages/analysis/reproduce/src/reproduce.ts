import type { Figure } from '@rondocast/charts';
import { InputError } from '@rondocast/model';
import type { Basis, Finding } from './experiment.js';
import { selectExperiments } from './figures.js';
import { Lab } from './lab.js';
import { chooseHotSet, syntheticTitles, type Title } from './thesis/hot-set.js';
import { judge, type Verdict } from './verdict.js';

/** Which figures `reproduce` reruns, and on what. */
export interface ReproduceOptions {
  /** Figures such as `swab-8`, prefixes such as `swab`, or `thesis`. Default all. */
  readonly figures?: readonly string[];
  /** Fewer points and shorter runs, under the same tolerances. */
  readonly quick?: boolean;
  /** Variable-rate videos, from which the thesis's titles are chosen. Default synthetic ones. */
  readonly traces?: readonly Title[];
  /** Chooses the requests and the synthetic films. A whole number, by default 1. */
  readonly seed?: number;
  /** Called now and then with the share of the figures that are done, and the one in hand. */
  onProgress?(done: number, figure: string): void;
}

/** A finding with its verdict. */
export interface Claim extends Finding {
  /** The name of the figure that it belongs to, such as `swab-8`. */
  readonly figure: string;
  /** Where our value comes from. */
  readonly basis: Basis;
  /** The outcome of `test` on the two values. */
  readonly verdict: Verdict;
  /** Whether it follows from the definitions, and so is no evidence for the paper. */
  readonly byConstruction: boolean;
}

/** The outcome of one run of `reproduce`. */
export interface Reproduction {
  /** The claims of all the figures, in the order of the papers. */
  readonly claims: readonly Claim[];
  /** Plain data, each ready for `figureChart`. */
  readonly figures: readonly { readonly name: string; readonly chart: Figure }[];
  /** Whether the run had fewer points and shorter simulations. */
  readonly quick: boolean;
  /** The seed that was used. */
  readonly seed: number;
  /** The titles behind the thesis's figures. Absent when no figure needed any. */
  readonly traces?: { readonly synthetic: boolean; readonly titles: readonly string[] };
  /** Viewers that the verifier checked. None stalled. */
  readonly verified: number;
  /** Assumptions that the user should be told of. */
  readonly notices: readonly string[];
}

/** Reruns the papers' evaluations. A figure comes out the same whichever others are run with it. */
export function reproduce(options: ReproduceOptions = {}): Reproduction {
  const { quick = false, seed = 1, traces } = options;
  if (!Number.isSafeInteger(seed)) throw new InputError(`the seed must be a whole number, not ${seed}`);
  const experiments = selectExperiments(options.figures ?? []);
  const hotSet = traces && chooseHotSet(traces);
  const claims: Claim[] = [];
  const figures: Reproduction['figures'][number][] = [];
  let used: readonly Title[] | undefined;
  const lab = new Lab({
    quick,
    seed,
    titles: () => (used = hotSet?.titles ?? syntheticTitles(seed)),
    onStep: () => options.onProgress?.(figures.length / experiments.length, experiments[figures.length].name),
  });
  for (const experiment of experiments) {
    const { name, title, basis } = experiment;
    const { chart, findings } = experiment.run(lab);
    for (const finding of findings) {
      const {
        claim,
        published,
        measured,
        test,
        unit,
        basis: own = basis,
        byConstruction = false,
        note,
      } = finding;
      const verdict = judge(test, published, measured);
      claims.push({
        figure: name,
        claim,
        published,
        measured,
        verdict,
        test,
        unit,
        basis: own,
        byConstruction,
        note,
      });
    }
    figures.push({ name, chart: { ...chart, title: `${name}: ${title}` } });
  }
  const notices = hotSet?.notices ?? (used ? ['No traces were given, so synthetic ones are used.'] : []);
  const described = used && { synthetic: !hotSet, titles: used.map(({ name }) => name) };
  return { claims, figures, quick, seed, traces: described, verified: lab.verified, notices };
}
