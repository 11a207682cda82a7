import { constantRateVideo, createPlan, type Protocol } from '@rondocast/model';
import { dynamicSkyscraper, gdb3, skyscraper } from '@rondocast/protocol-skyscraper';
import { bestChannels, fpb, fpbMeanChannels, swab, swabMeanChannels } from '@rondocast/protocol-swab';
import { byConstruction, exactly, type Experiment, ratio } from '../experiment.js';
import { curve, furthestFromOne, growth, least, MINUTE, most, range, ratios } from '../numbers.js';

export const video = constantRateVideo(100 * MINUTE);

const powersOfTen = (first: number, last: number): number[] =>
  range(20 * first, 20 * last).map((step) => 10 ** (step / 20));

const waitShare = (protocol: Protocol, channels: number): number =>
  (createPlan(protocol, { video, options: { channels } }).guarantees.wait ?? NaN) / video.length;

const bestChannelCount: Experiment = {
  name: 'swab-7',
  title: 'The best number of channels for a workload',
  basis: 'formula',
  run(lab) {
    const workloads = powersOfTen(0, 5);
    const best = workloads.map(bestChannels);
    const formula = (workload: number): number => swabMeanChannels(bestChannels(workload), workload);
    const tried = lab.pick([10, 30, 100, 300, 1000, 3000], [100, 1000]);
    const simulated = tried.map((workload) => {
      const options = { channels: bestChannels(workload) };
      return lab.steady(swab, { video, options, requestRate: workload / video.length }).meanChannels;
    });
    const falls = growth(best).filter((step) => step < 1).length;
    return {
      chart: {
        subtitle: 'The least K within 1% of the best, by equation 4.',
        x: { label: 'Requests per video length', log: true },
        y: { label: 'Channels', unit: 'count' },
        series: [
          curve('best K (formula)', workloads, best, { style: 'step' }),
          curve('mean in use (formula)', workloads, formula, { style: 'dashed' }),
          curve('mean in use (simulated)', tried, simulated, { style: 'dots' }),
        ],
      },
      findings: [
        exactly('The best K climbs in steps with the workload (steps down)', 0, falls),
        {
          ...ratio.matches(
            'Equation 4 gives the mean bandwidth (simulated over formula, at worst)',
            furthestFromOne(ratios(simulated, tried.map(formula))),
          ),
          basis: 'simulation',
        },
        {
          ...exactly('Segments on 30 channels', 2_178_309, Math.round(1 / waitShare(fpb, 30))),
          basis: 'plan',
        },
      ],
    };
  },
};

const twoChannelBroadcasts: Experiment = {
  name: 'swab-8',
  title: 'Broadcasts for viewers on two channels',
  basis: 'plan',
  run(lab) {
    const counts = range(1, lab.pick(20, 16));
    const protocols: Protocol[] = [fpb, gdb3, dynamicSkyscraper, skyscraper];
    const waits = protocols.map((protocol) => counts.map((channels) => waitShare(protocol, channels)));
    const heard = protocols.map((protocol) =>
      most(
        counts.map(
          (channels) =>
            lab.verifyPlan(createPlan(protocol, { video, options: { channels } })).maxClientChannels,
        ),
      ),
    );
    const [ours, ...rivals] = waits;
    const overBest = ours.map((wait, index) => wait / least(rivals.map((rival) => rival[index])));
    return {
      chart: {
        subtitle: 'Waits of the plans, each played to verified viewers.',
        x: { label: 'Longest wait, as a fraction of the video', log: true },
        y: { label: 'Channels', unit: 'count' },
        series: protocols.map(({ name }, index) => curve(name, waits[index], counts)),
      },
      findings: [
        ratio.atMost(
          "FPB needs the fewest channels (its wait over the best rival's, at the worst K)",
          most(overBest),
        ),
        ratio.below(
          'FPB leads at short waits (the same, for waits under a thousandth of the video)',
          most(overBest.filter((_, index) => ours[index] < 0.001)),
        ),
        {
          claim: 'In all four, a viewer hears two channels (most heard)',
          test: 'at-most',
          published: 2,
          measured: most(heard),
          basis: 'simulation',
        },
      ],
    };
  },
};

const parsimony: Experiment = {
  name: 'swab-9',
  title: 'Busy channels of parsimonious FPB',
  basis: 'simulation',
  run(lab) {
    const counts = [7, 10, 20];
    const perMinute = lab.pick([0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100], [0.1, 1, 10]);
    const dense = powersOfTen(-2, 4);
    const formula = (channels: number, rate: number): number =>
      fpbMeanChannels(channels, (rate / MINUTE) * video.length);
    const busy = counts.map((channels) =>
      perMinute.map(
        (rate) =>
          lab.steady(fpb, { video, options: { channels, onDemand: true }, requestRate: rate / MINUTE })
            .meanChannels,
      ),
    );
    return {
      chart: {
        subtitle: 'A video of 100 minutes.',
        x: { label: 'Requests a minute', log: true },
        y: { label: 'Mean busy channels' },
        series: counts.flatMap((channels, colour) => [
          curve(`K = ${channels} (simulated)`, perMinute, busy[colour], { style: 'dots', colour }),
          curve(`K = ${channels} (formula)`, dense, (rate) => formula(channels, rate), { colour }),
        ]),
      },
      findings: [
        ratio.below(
          'A quiet title leaves channels idle (busy over K at the lowest rate, at worst)',
          most(busy.map(([quietest], index) => quietest / counts[index])),
        ),
        ratio.noWorse(
          'More requests keep more channels busy (one rate over the next, at worst)',
          1 / least(busy.flatMap(growth)),
        ),
        byConstruction({
          claim: 'In the end every channel is busy (at 10,000 requests a minute)',
          test: 'matches',
          published: counts,
          measured: counts.map((channels) => formula(channels, most(dense))),
          basis: 'formula',
        }),
      ],
    };
  },
};

export const swabCurves = [bestChannelCount, twoChannelBroadcasts, parsimony];
