import { constantRateVideo, lowerBoundChannels, type Protocol } from '@rondocast/model';
import { cbhd } from '@rondocast/protocol-cbhd';
import { dhb, ud } from '@rondocast/protocol-fast';
import { tapping } from '@rondocast/protocol-merging';
import { fixedDelayPagoda } from '@rondocast/protocol-pagoda';
import type { SimulationResult } from '@rondocast/simulator';
import { exactly, type Experiment, type Outcome, ratio } from '../experiment.js';
import type { Lab } from '../lab.js';
import { curve, furthestFromOne, HOUR, least, most, ratios } from '../numbers.js';

const video = constantRateVideo(2 * HOUR);
const CHANNELS = 7;
const WAIT = video.length / (2 ** CHANNELS - 1);

/** Requests an hour. The paper calls a title with fewer than ten less popular. */
const ratesOf = (lab: Lab): number[] =>
  lab.pick([1, 2, 5, 10, 20, 50, 100, 200, 500, 1000], [1, 10, 100, 1000]);
const POPULAR = 10;
const BUSIEST = 1000;

type Runs = (perHour: number) => SimulationResult;

function runsOf(lab: Lab, protocol: Protocol, options: Record<string, number>): Runs {
  return (perHour) => lab.steady(protocol, { video, options, requestRate: perHour / HOUR });
}

const cbhdRuns = (lab: Lab, delaySlots: number, channels = CHANNELS): Runs =>
  runsOf(lab, cbhd, { channels, delaySlots });

/** A periodic broadcast sends the same at any rate, so one run serves for all. */
function pagodaRuns(lab: Lab, cbhdChannels = CHANNELS): Runs {
  const runs = runsOf(lab, fixedDelayPagoda, { delaySlots: 64, segments: 64 * (2 ** cbhdChannels - 1) });
  return () => runs(200);
}

const meansOf = (runs: Runs, rates: number[]): number[] => rates.map((rate) => runs(rate).meanChannels);
const peakOf = (runs: Runs, rates: number[]): number => most(rates.map((rate) => runs(rate).peakChannels));
const over = (top: Runs, bottom: Runs, rates: number[]): number[] =>
  ratios(meansOf(top, rates), meansOf(bottom, rates));

function chartOf(rates: number[], runs: Record<string, Runs>, highest: number): Outcome['chart'] {
  const bound = (rate: number): number => lowerBoundChannels(video.length, WAIT, rate / HOUR);
  return {
    subtitle: 'Verified simulation of two hours of video, with a wait of 1/127 of it.',
    x: { label: 'Requests an hour', log: true },
    y: { label: 'Mean channels', domain: [0, highest] },
    series: [
      ...Object.entries(runs).map(([name, each]) => curve(name, rates, meansOf(each, rates))),
      curve('lower bound (formula)', rates, bound, { style: 'bound' }),
    ],
  };
}

const rivals: Experiment = {
  name: 'cbhd-4',
  title: 'CBHD with no extra delay, against its rivals',
  basis: 'simulation',
  run(lab) {
    const rates = ratesOf(lab);
    const ours = cbhdRuns(lab, 1);
    const [universal, heuristic] = [ud, dhb].map((protocol) => runsOf(lab, protocol, { channels: CHANNELS }));
    const tapped = runsOf(lab, tapping, {});
    const pagoda = pagodaRuns(lab);
    const all = {
      'cbhd, m = 1': ours,
      ud: universal,
      dhb: heuristic,
      'fixed-delay-pagoda': pagoda,
      'tapping, no wait': tapped,
    };
    return {
      chart: chartOf(rates, all, 10),
      findings: [
        ratio.below(
          'CBHD beats UD from 10 requests an hour (CBHD over UD, at worst)',
          most(
            over(
              ours,
              universal,
              rates.filter((rate) => rate >= POPULAR),
            ),
          ),
        ),
        ratio.noWorse(
          'Under 10 an hour it is as good as stream tapping (CBHD over tapping, at worst)',
          most(
            over(
              ours,
              tapped,
              rates.filter((rate) => rate < POPULAR),
            ),
          ),
        ),
        ratio.above(
          'When busy it sends more than DHB (CBHD over DHB at 1,000 an hour)',
          over(ours, heuristic, [BUSIEST])[0],
        ),
        ratio.about(
          'The gap to DHB is slight (the same, at the worst rate)',
          furthestFromOne(over(ours, heuristic, rates)),
        ),
        ratio.below(
          'When busy, fixed-delay pagoda sends less (pagoda over CBHD at 1,000 an hour)',
          over(pagoda, ours, [BUSIEST])[0],
        ),
        {
          claim: 'Past 200 an hour UD fills all its channels (least mean)',
          test: 'matches',
          published: CHANNELS,
          measured: least(
            meansOf(
              universal,
              rates.filter((rate) => rate > 200),
            ),
          ),
        },
        exactly('Peak channels of CBHD and of DHB', [7, 8], [peakOf(ours, rates), peakOf(heuristic, rates)]),
      ],
    };
  },
};

const fixedDelay: Experiment = {
  name: 'cbhd-5',
  title: 'CBHD against fixed-delay pagoda, both with m = 64',
  basis: 'simulation',
  run(lab) {
    const rates = ratesOf(lab);
    const [ours, pagoda] = [cbhdRuns(lab, 64), pagodaRuns(lab)];
    const otherWaits = lab
      .pick([5, 6, 8], [5])
      .flatMap((channels) => over(cbhdRuns(lab, 64, channels), pagodaRuns(lab, channels), [BUSIEST]));
    return {
      chart: chartOf(rates, { 'cbhd, m = 64': ours, 'fixed-delay-pagoda': pagoda }, 7),
      findings: [
        ratio.below(
          'CBHD sends less on average (CBHD over pagoda, at worst)',
          most(over(ours, pagoda, rates)),
        ),
        exactly('Peak channels of CBHD and of pagoda', [7, 6], [peakOf(ours, rates), peakOf(pagoda, rates)]),
        ratio.below(
          'It also sends less with other waits (CBHD over pagoda at 1,000 an hour, at worst)',
          most(otherWaits),
        ),
      ],
    };
  },
};

const delays: Experiment = {
  name: 'cbhd-delay',
  title: 'What more slots in the same wait save',
  basis: 'simulation',
  run(lab) {
    const rates = ratesOf(lab);
    const [oneSlot, fourSlots, sixteenSlots, sixtyFourSlots] = [1, 4, 16, 64].map((delaySlots) =>
      cbhdRuns(lab, delaySlots),
    );
    const savings = (after: Runs, before: Runs): number[] =>
      over(after, before, rates).map((share) => 1 - share);
    const late = savings(sixtyFourSlots, sixteenSlots).sort((a, b) => a - b);
    const inSlots = (seconds: number): number => seconds / (WAIT / 4);
    return {
      chart: chartOf(
        rates,
        { 'm = 1': oneSlot, 'm = 4': fourSlots, 'm = 16': sixteenSlots, 'm = 64': sixtyFourSlots },
        7,
      ),
      findings: [
        {
          claim: 'Going from m = 1 to 4 always saves a tenth (least saving)',
          test: 'at-least',
          published: 0.1,
          measured: least(savings(fourSlots, oneSlot)),
          unit: 'share',
        },
        {
          claim: 'Going from m = 16 to 64 seldom saves much (upper quartile of the savings)',
          test: 'at-most',
          published: 0.02,
          measured: late[Math.ceil(0.75 * late.length) - 1],
          unit: 'share',
        },
        {
          claim: 'Nobody waits more than m slots (longest wait in slots, m = 4)',
          test: 'at-most',
          published: 4,
          measured: inSlots(most(rates.map((rate) => fourSlots(rate).maxWait))),
        },
        {
          claim: 'The mean wait is half a slot less (in slots, m = 4)',
          test: 'matches',
          published: 3.5,
          measured: inSlots(fourSlots(BUSIEST).meanWait),
        },
      ],
    };
  },
};

export const cbhdFigures = [rivals, fixedDelay, delays];
