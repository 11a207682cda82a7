import { createPlan, variableRateVideo } from '@rondocast/model';
import { enumerateSeries, type Series, taf } from '@rondocast/protocol-taf';
import { byConstruction, exactly, type Experiment, onOtherTraces, ratio, unjudged } from '../experiment.js';
import { curve, least, mean, most, ratios, shareOf, sum } from '../numbers.js';
import { describedNumber, planOf, plansOf, WAIT } from './broadcasts.js';
import { THESIS_TITLES } from './hot-set.js';

const RULES = { channels: 6, loaders: 3 };
const LONGEST_WAIT = 60;
const LENGTH = THESIS_TITLES.frames / THESIS_TITLES.fps;
const PEAK = { label: 'Peak', unit: 'bitRate' } as const;

const feasibleSeries = (): Series[] => [...enumerateSeries(RULES, { leastUnits: LENGTH / LONGEST_WAIT })];

const enumeration: Experiment = {
  name: 'taf-3.4',
  title: 'Every series for six channels and three loaders',
  basis: 'solver',
  run() {
    const all = [...enumerateSeries(RULES)];
    const feasible = feasibleSeries();
    const published = [
      [1, 2, 3, 3, 6, 12],
      [1, 2, 4, 4, 4, 12],
      [1, 2, 4, 4, 8, 8],
      [1, 2, 4, 4, 8, 12],
      [1, 2, 4, 4, 8, 16],
    ];
    const found = published.filter((listed) => feasible.some((series) => series.join() === listed.join()));
    const points = all.map((series, index) => ({ x: index + 1, y: LENGTH / sum(series) }));
    return {
      chart: {
        subtitle: 'The wait for 40,000 frames at 25 a second, by equation 3.4.',
        x: { label: 'Series, in the order of the figure', unit: 'count' },
        y: { label: 'Wait, in seconds' },
        series: [
          { name: 'too slow', style: 'dots', points: points.filter(({ y }) => y > LONGEST_WAIT) },
          { name: 'feasible', style: 'dots', points: points.filter(({ y }) => y <= LONGEST_WAIT) },
          curve('the limit', [1, all.length], () => LONGEST_WAIT, { style: 'bound' }),
        ],
      },
      findings: [
        exactly('Series in all, and those that start within 60 s', [36, 5], [all.length, feasible.length]),
        exactly(
          'The feasible series that it lists (those of them that we find)',
          published.length,
          found.length,
        ),
      ],
    };
  },
};

const fiveSeries: Experiment = {
  name: 'taf-3.6',
  title: 'The peaks of the five feasible series',
  basis: 'plan',
  run(lab) {
    const feasible = feasibleSeries();
    const plans = lab.titles.map(({ video }) =>
      feasible.map((series) => createPlan(taf, { video, options: { ...RULES, series, plain: true } })),
    );
    for (const plan of plans.flat()) lab.verifyPlan(plan);
    const peaks = (key: string): number[][] =>
      plans.map((row) => row.map((plan) => describedNumber(plan, key)));
    const [server, viewer] = [peaks('peakBitsPerSecond'), peaks('viewerPeakBitsPerSecond')];
    const names = lab.titles.map(({ name }) => name);
    const ccaWins = shareOf(server, (row) => row[row.length - 1] === least(row));
    const agree = server.map((row, title) => viewer[title][row.indexOf(least(row))] === least(viewer[title]));
    const panel = (
      title: string,
      rows: number[][],
    ): { title: string; series: ReturnType<typeof curve>[] } => ({
      title,
      series: feasible.map((series, index) =>
        curve(
          series.join(' '),
          names,
          rows.map((row) => row[index]),
        ),
      ),
    });
    const ofTitles = { published: 1, unit: 'share' } as const;
    return {
      chart: {
        subtitle: 'Six channels, of which a viewer hears three.',
        y: PEAK,
        columns: 1,
        height: 240,
        panels: [panel('At the server', server), panel('At a viewer', viewer)],
      },
      findings: [
        {
          claim: "CCA's series is not always the best (titles where it is)",
          test: 'below',
          ...ofTitles,
          measured: ccaWins,
        },
        onOtherTraces('The share of titles where it is', 0.2, ccaWins, 'share'),
        unjudged("Turns on the thesis's own traces", {
          claim: 'The fourth series has the highest peak in every row (titles where it has)',
          test: 'exactly',
          ...ofTitles,
          measured: shareOf(server, (row) => row[3] === most(row)),
        }),
        onOtherTraces(
          'How far apart the series can be (highest over lowest peak)',
          12.26 / 6.19,
          most(server.map((row) => most(row) / least(row))),
          'times',
        ),
        byConstruction(
          ratio.below(
            "A viewer's peak is below the server's (one over the other, at worst)",
            most(ratios(viewer.flat(), server.flat())),
          ),
        ),
        {
          claim: "The server's best series is not always the viewer's (titles where it is)",
          test: 'below',
          ...ofTitles,
          measured: shareOf(agree, Boolean),
        },
      ],
    };
  },
};

/** Figure 3.7, in Mb/s. */
const PUBLISHED_PEAKS = [
  [11.7, 11.8, 12.9, 9.5, 9.1, 11.4, 5.9, 13.5, 12.8, 10.5],
  [9.9, 9.2, 11.2, 7.3, 6.7, 9.1, 4.6, 10.3, 10.4, 7.9],
];

const againstVbrB: Experiment = {
  name: 'taf-3.7',
  title: 'The peak of each title under VBR-B and TAF',
  basis: 'plan',
  run(lab) {
    const [ofVbrB, ofTaf] = (['VBR-B', 'TAF'] as const).map((scheme) =>
      plansOf(lab, scheme).map((plan) => describedNumber(plan, 'peakBitsPerSecond')),
    );
    const names = lab.titles.map(({ name }) => name);
    const atEqualWait = plansOf(lab, 'VBR-B').map((rival) => {
      const plan = planOf('TAF', rival.setting.video, describedNumber(rival, 'wait'));
      lab.verifyPlan(plan);
      return describedNumber(plan, 'peakBitsPerSecond');
    });
    const fullLength = variableRateVideo(new Float64Array(THESIS_TITLES.frames).fill(1), THESIS_TITLES.fps);
    return {
      chart: {
        subtitle: "Seven channels and a wait of 16.5 s, with the thesis's own search.",
        y: PEAK,
        series: [curve('VBR-B', names, ofVbrB), curve('TAF', names, ofTaf)],
      },
      findings: [
        {
          ...ratio.below(
            "TAF's peak is lower for every title (TAF over VBR-B, at worst)",
            most(ratios(ofTaf, ofVbrB)),
          ),
          note: 'VBR-B is allowed a longer wait than TAF',
        },
        ratio.below(
          'It is lower when TAF may wait as long as VBR-B does (the same)',
          most(ratios(atEqualWait, ofVbrB)),
        ),
        onOtherTraces(
          'The mean peak of VBR-B and of TAF',
          PUBLISHED_PEAKS.map((row) => 1e6 * mean(row)),
          [mean(ofVbrB), mean(ofTaf)],
          'bitRate',
        ),
        {
          claim: 'VBR-B capped at 32 meets the wait (its wait for 40,000 frames)',
          test: 'at-most',
          published: WAIT,
          measured: describedNumber(planOf('VBR-B', fullLength), 'wait'),
          unit: 'duration',
        },
      ],
    };
  },
};

export const tafPeaks = [enumeration, fiveSeries, againstVbrB];
