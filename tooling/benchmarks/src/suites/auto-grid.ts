import type { Figure } from '../figure.js';
import { contest, excess, type Outcome, savedByTightening } from '../grid/contest.js';
import { gridSettings, nameOf } from '../grid/settings.js';

const SETS_OF_LIMITS = 120;
/** Per cent. */
const TOLERANCE = 3;

function worst(name: string, outcomes: Outcome[], measure: (outcome: Outcome) => number): Figure[] {
  const [first] = outcomes.toSorted((a, b) => measure(b) - measure(a));
  const misses = outcomes.filter((outcome) => measure(outcome) > TOLERANCE);
  const where = `${nameOf(first.setting)}: ${first.method} against ${first.rival}`;
  return [
    { name: `${name}, at worst (${where})`, value: measure(first), unit: '%', target: { atMost: TOLERANCE } },
    { name: `${name} by over ${TOLERANCE}%`, value: misses.length, unit: 'settings', target: { atMost: 0 } },
  ];
}

export function run(): Promise<Figure[]> {
  const outcomes = [...contest(gridSettings(SETS_OF_LIMITS))];
  return Promise.resolve([
    { name: 'settings that some protocol can keep', value: outcomes.length, unit: 'settings' },
    ...worst('over the best rival', outcomes, excess),
    ...worst('cheaper with a tighter limit', outcomes, savedByTightening),
  ]);
}
