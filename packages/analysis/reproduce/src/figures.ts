import { InputError } from '@rondocast/model';
import { albAudiences } from './alb/audiences.js';
import { albTables } from './alb/tables.js';
import { cbhdFigures } from './cbhd/figures.js';
import type { Experiment } from './experiment.js';
import { patchingExample } from './patching/example.js';
import { patchingStudies } from './patching/studies.js';
import { swabCatalog } from './swab/catalog.js';
import { swabCurves } from './swab/curves.js';
import { swabDay } from './swab/day.js';
import { admissionFigures } from './thesis/admission.js';
import { envelopeFigures } from './thesis/envelopes.js';
import { llbeFigures } from './thesis/llbe.js';
import { llbeRivals } from './thesis/llbe-rivals.js';
import { tafLosses } from './thesis/taf-losses.js';
import { tafPeaks } from './thesis/taf-peaks.js';

const THESIS = [
  ...envelopeFigures,
  ...admissionFigures,
  ...tafPeaks,
  ...tafLosses,
  ...llbeFigures,
  ...llbeRivals,
];

const EXPERIMENTS: readonly Experiment[] = [
  ...[...swabCurves, swabDay, swabCatalog],
  ...cbhdFigures,
  ...[patchingExample, ...patchingStudies],
  ...[...albTables, ...albAudiences],
  ...THESIS,
];

/** A figure that can be reproduced. */
export interface FigureName {
  /** What `figures` and the command line call it, such as `swab-8`. */
  readonly name: string;
  /** What it shows, in a few words. */
  readonly title: string;
}

const prefixOf = (name: string): string => name.split('-')[0];

function named(given: string): readonly Experiment[] {
  const wanted = given.toLowerCase();
  if (wanted === 'thesis') return THESIS;
  const found = EXPERIMENTS.filter(({ name }) => name === wanted || prefixOf(name) === wanted);
  if (found.length > 0) return found;
  const names = EXPERIMENTS.map(({ name }) => name);
  const near = names.filter((name) => prefixOf(name) === prefixOf(wanted));
  const choices = near.length > 0 ? near : [...new Set(names.map(prefixOf)), 'thesis'];
  throw new InputError(`there is no figure "${given}": choose from ${choices.join(', ')}`);
}

/** The experiments that `names` stand for, each once. No names stand for all. */
export function selectExperiments(names: readonly string[]): readonly Experiment[] {
  const chosen = new Set(names.flatMap(named));
  return EXPERIMENTS.filter((experiment) => names.length === 0 || chosen.has(experiment));
}

/** The figures that `names` stand for, by default all, in the order of the papers. Throws `InputError` for a wrong name. */
export function findFigures(names: readonly string[] = []): FigureName[] {
  return selectExperiments(names).map(({ name, title }) => ({ name, title }));
}
