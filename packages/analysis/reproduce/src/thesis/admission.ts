import { formatBitRate } from '@rondocast/model';
import { type Experiment, type Finding, onOtherTraces, ratio } from '../experiment.js';
import type { Lab } from '../lab.js';
import { curve, furthestFromOne, growth, least, mean, most, ratios } from '../numbers.js';
import {
  admit,
  type AdmissionCase,
  admissionHours,
  admissionTitles,
  LINK_BITS_PER_SECOND,
  type Load,
} from './admission-runs.js';
import { describeTitles } from './hot-set.js';

/** Some curves, each of which varies the same setting. */
interface Sweep {
  readonly along: 'steps' | 'gap';
  readonly curves: Readonly<Record<string, Partial<AdmissionCase>>>;
}

const BY_RATE: Sweep = {
  along: 'steps',
  curves: { 'every 5 s': { gap: 5 }, 'every 10 s': { gap: 10 }, 'every 15 s': { gap: 15 } },
};
const BY_STEPS: Sweep = { along: 'gap', curves: { '1 step': { steps: 1 }, '1,000 steps': { steps: 1000 } } };
const BY_WINDOW: Sweep = {
  along: 'gap',
  curves: { 'T = 2,000': { window: 2000 }, 'T = 10,000': { window: 10_000 } },
};
const BY_BATCHING: Sweep = { along: 'steps', curves: { batching: {}, 'no batching': { batching: false } } };
const BY_RULE: Sweep = {
  along: 'steps',
  curves: { 'least spread': {}, "least peak (PCBR's rule)": { rule: 'least-peak' } },
};

const xsOf = (lab: Lab, { along }: Sweep): number[] =>
  along === 'gap' ? [5, 10, 15] : lab.pick([1, 10, 30, 100, 300, 1000], [1, 10, 100, 1000]);

const rowsOf = (lab: Lab, sweep: Sweep, measure: keyof Load): number[][] =>
  Object.values(sweep.curves).map((fixed) =>
    xsOf(lab, sweep).map((x) => admit(lab, { ...fixed, [sweep.along]: x })[measure]),
  );

const WORDS = {
  rejected: 'Requests refused',
  utilisation: 'Share of the link reserved',
  steps: 'Steps',
  gap: 'Mean seconds between requests',
};

function figure(
  { number, title, sweep, measure }: { number: string; title: string; sweep: Sweep; measure: keyof Load },
  findingsOf: (rows: number[][], lab: Lab) => Finding[],
): Experiment {
  return {
    name: `envelope-${number}`,
    title: `${WORDS[measure]}, ${title}`,
    basis: 'simulation',
    run(lab) {
      const rows = rowsOf(lab, sweep, measure);
      const link = `Call admission for ${admissionHours(lab)} h on ${formatBitRate(LINK_BITS_PER_SECOND)}`;
      return {
        chart: {
          subtitle: `${link}: ${describeTitles(admissionTitles(lab))}.`,
          x: { label: WORDS[sweep.along], log: sweep.along === 'steps' },
          y: { label: WORDS[measure], unit: 'share' },
          series: Object.keys(sweep.curves).map((name, index) => curve(name, xsOf(lab, sweep), rows[index])),
        },
        findings: findingsOf(rows, lab),
      };
    },
  };
}

const lastOverFirst = (row: number[]): number => row[row.length - 1] / row[0];
const spread = (row: number[]): number => most(row) - least(row);
const differences = (high: number[], low: number[]): number[] =>
  high.map((value, index) => value - low[index]);

const byRate = { title: 'by steps and request rate', sweep: BY_RATE };
const bySteps = { title: 'with 1 step and 1,000', sweep: BY_STEPS };
const byWindow = { title: 'with a short and a long window', sweep: BY_WINDOW };
const byRule = { title: 'under two rules of placement', sweep: BY_RULE };

export const admissionFigures = [
  figure({ number: '2.10', ...byRate, measure: 'utilisation' }, (rows) => [
    ratio.below(
      'Finer envelopes reserve less of the link (1,000 steps over 1, at the worst rate)',
      most(rows.map(lastOverFirst)),
    ),
  ]),
  figure({ number: '2.11', ...byRate, measure: 'rejected' }, (rows, lab) => [
    ratio.below(
      'Finer envelopes refuse fewer (1,000 steps over 1, at the worst rate)',
      most(rows.map(lastOverFirst)),
    ),
    ratio.noWorse(
      'They do so all the way (one count of steps over the one before, at worst)',
      most(rows.flatMap(growth)),
    ),
    ratio.noWorse(
      'They do so without the burstiest title (the same, with a request every 10 s)',
      most(growth(xsOf(lab, BY_RATE).map((steps) => admit(lab, { steps, withoutBurstiest: true }).rejected))),
    ),
    ratio.below(
      'Steps matter less under heavy load (range of refusals at 5 s over that at 15 s)',
      spread(rows[0]) / spread(rows[2]),
    ),
  ]),
  figure({ number: '2.12', ...bySteps, measure: 'utilisation' }, ([peak, fine]) => [
    ratio.below(
      'Reserving the peak takes more of the link (1,000 steps over 1, on average)',
      mean(fine) / mean(peak),
    ),
  ]),
  figure({ number: '2.13', ...bySteps, measure: 'rejected' }, ([peak, fine]) => [
    ratio.below('Reserving the peak refuses more (1,000 steps over 1, on average)', mean(fine) / mean(peak)),
  ]),
  figure({ number: '2.14', ...byWindow, measure: 'utilisation' }, ([, long]) => [
    ratio.below(
      'With a long window, light load leaves more of the link free (15 s over 5 s)',
      lastOverFirst(long),
    ),
  ]),
  figure({ number: '2.15', ...byWindow, measure: 'rejected' }, ([short, long]) => [
    ratio.below('A long window refuses fewer (long over short, at worst)', most(ratios(long, short))),
    ratio.below(
      'With it the rate matters less (range of refusals, long over short)',
      spread(long) / spread(short),
    ),
  ]),
  figure(
    { number: '2.16', title: 'with and without batching', sweep: BY_BATCHING, measure: 'rejected' },
    ([batched, single], lab) => {
      const saved = differences(single, batched);
      const [used, usedSingly] = rowsOf(lab, BY_BATCHING, 'utilisation');
      return [
        ratio.below('Batching refuses fewer (with over without, at worst)', most(ratios(batched, single))),
        onOtherTraces(
          'The requests that it saves, least and most',
          [0.3, 0.4],
          [least(saved), most(saved)],
          'share',
        ),
        ratio.about(
          'It leaves the use of the link alone (with over without, at worst)',
          furthestFromOne(ratios(used, usedSingly)),
        ),
      ];
    },
  ),
  figure({ number: '2.17', ...byRule, measure: 'rejected' }, ([flattest, lowest]) => [
    ratio.above("PCBR's rule refuses more (over the thesis's, on average)", mean(lowest) / mean(flattest)),
    onOtherTraces('The further requests that it refuses', 0.07, mean(differences(lowest, flattest)), 'share'),
  ]),
  figure({ number: '2.18', ...byRule, measure: 'utilisation' }, ([flattest, lowest]) => [
    ratio.about(
      "Both rules use the link alike (PCBR's over the thesis's, at worst)",
      furthestFromOne(ratios(lowest, flattest)),
    ),
    ratio.below(
      "With few steps PCBR's uses less (the same, over 1 and 10 steps)",
      mean(lowest.slice(0, 2)) / mean(flattest.slice(0, 2)),
    ),
  ]),
];
