import { constantRateVideo, createPlan } from '@rondocast/model';
import { piggyback } from '@rondocast/protocol-merging';
import {
  optimalWindow,
  patching,
  type PatchingCase,
  patchingMeanChannels,
} from '@rondocast/protocol-patching';
import { type Experiment, type Outcome, ratio } from '../experiment.js';
import type { Lab } from '../lab.js';
import { curve, furthestFromOne, least, MINUTE, most, ratios } from '../numbers.js';

/** Table 1, with the buffer of sections 4.2 and 4.3. */
const PLAY_RATE = 1.5e6;
const USUAL: PatchingCase = { length: 90 * MINUTE, buffer: 15 * MINUTE, requestRate: 1 / 50 };

/**
 * Runs last this many times as long as usual. These protocols are cheap to run, and their load varies more than a
 * broadcast's.
 */
const DURATION_FACTOR = 5;

/** Table 1 lets play speed change by 2.5%, but its catch-up window of nine minutes needs 5%. So both are tried. */
const DOUBLED = { alteration: 0.05 };

/** Mean channels at each value of the one thing that varies. */
interface Study {
  readonly optimal: number[];
  readonly grace: number[];
  readonly piggybacking: number[];
  /** Piggybacking that may play 5% fast or slow. Only some claims need it. */
  readonly doubled: () => number[];
  readonly formula: number[];
  /** How much more piggybacking sends than optimal patching, which is how we read the paper's "improvement". */
  readonly gains: number[];
  readonly chart: Outcome['chart'];
}

function study(lab: Lab, label: string, xs: number[], vary: (x: number) => Partial<PatchingCase>): Study {
  const cases = xs.map((x) => ({ ...USUAL, ...vary(x) }));
  const settings = cases.map(({ length, requestRate }) => ({
    video: constantRateVideo(length, PLAY_RATE),
    requestRate,
  }));
  const [optimal, grace] = ['optimal', 'grace'].map((window) =>
    settings.map((setting, index) => {
      const limits = { clientBuffer: cases[index].buffer };
      return lab.steady(patching, { ...setting, limits, options: { window } }, DURATION_FACTOR).meanChannels;
    }),
  );
  const piggybacking = settings.map(
    (setting) => lab.steady(piggyback, setting, DURATION_FACTOR).meanChannels,
  );
  const formula = cases.map((each) => patchingMeanChannels(each, optimalWindow(each)));
  const inBits = (channels: number[]): number[] => channels.map((each) => each * PLAY_RATE);
  const chart: Outcome['chart'] = {
    subtitle: 'Verified simulation of video at 1.5 Mb/s.',
    x: { label },
    y: { label: 'Mean bandwidth', unit: 'bitRate' },
    series: [
      curve('optimal patching', xs, inBits(optimal)),
      curve('grace patching', xs, inBits(grace)),
      curve('piggybacking', xs, inBits(piggybacking)),
      curve('equation 6 (formula)', xs, inBits(formula), { style: 'bound' }),
    ],
  };
  return {
    optimal,
    grace,
    piggybacking,
    doubled: () =>
      settings.map(
        (setting) => lab.steady(piggyback, { ...setting, options: DOUBLED }, DURATION_FACTOR).meanChannels,
      ),
    formula,
    gains: ratios(piggybacking, optimal).map((times) => times - 1),
    chart,
  };
}

const change = (values: number[]): number => values[values.length - 1] - values[0];

const buffers: Experiment = {
  name: 'patching-5',
  title: "The effect of the viewer's buffer",
  basis: 'simulation',
  run(lab) {
    const minutes = lab.pick([0, 1, 2, 3, 5, 10, 15, 20, 30, 45, 60, 75, 90], [0, 2, 5, 10, 30, 90]);
    const { optimal, grace, piggybacking, doubled, formula, gains, chart } = study(
      lab,
      'Buffer, in minutes',
      minutes,
      (x) => ({ buffer: x * MINUTE }),
    );
    const at = (values: number[], x: number): number => values[minutes.indexOf(x)];
    const catchUp = (options = {}): number =>
      createPlan(piggyback, { video: constantRateVideo(USUAL.length), options }).options.window ?? NaN;
    return {
      chart,
      findings: [
        {
          ...ratio.about(
            'Two minutes of buffer match piggybacking (patching over piggybacking)',
            at(optimal, 2) / at(piggybacking, 2),
          ),
          note: 'A match is tested both ways; below 1, patching is ahead',
        },
        ratio.about('They match piggybacking at ±5% (the same)', at(optimal, 2) / at(doubled(), 2)),
        {
          claim: 'Five minutes are far better (what piggybacking sends more)',
          test: 'about',
          published: 2,
          measured: at(gains, 5),
          unit: 'share',
        },
        {
          claim: 'With enough buffer the gain is larger still (the same, at best)',
          test: 'above',
          published: 2,
          measured: most(gains),
          unit: 'share',
        },
        ratio.above(
          'Grace patching suffers from a large buffer (90 minutes over 10)',
          at(grace, 90) / at(grace, 10),
        ),
        ratio.matches(
          'Optimal patching gains nothing past ten minutes (90 minutes over 10)',
          at(optimal, 90) / at(optimal, 10),
        ),
        {
          claim: 'It uses no more buffer than that (its window)',
          test: 'about',
          published: 10 * MINUTE,
          measured: optimalWindow({ ...USUAL, buffer: USUAL.length }),
          unit: 'duration',
          basis: 'formula',
        },
        ratio.matches(
          'Equation 6 gives the mean bandwidth (simulated over formula, at worst)',
          furthestFromOne(ratios(optimal, formula)),
        ),
        {
          claim: "Table 1's catch-up window lets all streams meet (the longest that does)",
          test: 'at-least',
          published: 9 * MINUTE,
          measured: catchUp(),
          unit: 'duration',
          basis: 'formula',
        },
        {
          claim: 'It does at ±5% (the same)',
          test: 'at-least',
          published: 9 * MINUTE,
          measured: catchUp(DOUBLED),
          unit: 'duration',
          basis: 'formula',
        },
      ],
    };
  },
};

const gaps: Experiment = {
  name: 'patching-6',
  title: 'The effect of the time between requests',
  basis: 'simulation',
  run(lab) {
    const seconds = lab.pick([5, 15, 25, 35, 45, 55, 65, 75, 85, 95], [5, 35, 65, 95]);
    const { optimal, piggybacking, doubled, gains, chart } = study(
      lab,
      'Mean seconds between requests',
      seconds,
      (x) => ({ requestRate: 1 / x }),
    );
    const narrower = ratios(doubled(), optimal).map((times) => times - 1);
    const leads = piggybacking.map((channels, index) => channels - optimal[index]);
    return {
      chart,
      findings: [
        ratio.below(
          'Optimal patching always wins (patching over piggybacking, at worst)',
          most(ratios(optimal, piggybacking)),
        ),
        {
          claim: 'Its margin (what piggybacking sends more, least and most)',
          test: 'between',
          published: [1, 1.5],
          measured: [least(gains), most(gains)],
          unit: 'share',
        },
        {
          claim: 'Its margin over piggybacking at ±5% (the same)',
          test: 'between',
          published: [1, 1.5],
          measured: [least(narrower), most(narrower)],
          unit: 'share',
        },
        ratio.below(
          'The lead shrinks as requests thin out (channels saved at 95 s over 5 s)',
          leads[leads.length - 1] / leads[0],
        ),
      ],
    };
  },
};

const lengths: Experiment = {
  name: 'patching-7',
  title: 'The effect of the length of the video',
  basis: 'simulation',
  run(lab) {
    const minutes = lab.pick([30, 45, 60, 75, 90, 105, 120, 135, 150], [30, 90, 150]);
    const { optimal, grace, piggybacking, chart } = study(lab, 'Length, in minutes', minutes, (x) => ({
      length: x * MINUTE,
    }));
    return {
      chart,
      findings: [
        ratio.below(
          'Length costs patching less than piggybacking (channels added from 30 to 150 minutes, one over the other)',
          change(optimal) / change(piggybacking),
        ),
        ratio.above(
          'Grace patching falls behind on a short video (grace over optimal at 30 minutes)',
          grace[0] / optimal[0],
        ),
      ],
    };
  },
};

export const patchingStudies = [buffers, gaps, lengths];
