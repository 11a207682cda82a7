import { firstIndex } from '@rondocast/core';
import { formatBitRate } from '@rondocast/model';
import type { SharedLink, Traffic } from '@rondocast/multiplex';
import { exactly, type Experiment, type Finding, onOtherTraces, type Outcome, ratio } from '../experiment.js';
import type { Lab } from '../lab.js';
import { curve, most, range, ratios, shareOf } from '../numbers.js';
import { trafficOf } from './broadcasts.js';
import { describeTitles } from './hot-set.js';

const SCHEMES = ['VBR-B', 'TAF'] as const;

/** The thesis's 38 Mb/s suits its own traces. A buffer only helps on a link a little above the mean load. */
const HEADROOM = 1.05;

interface Losses {
  readonly ofVbrB: number[];
  readonly ofTaf: number[];
  readonly chart: Outcome['chart'];
  readonly ranking: Finding;
}

function lossesOf(
  traffic: Traffic[],
  xs: number[],
  linkAt: (x: number) => SharedLink,
  labels: Pick<Outcome['chart'], 'subtitle' | 'x'>,
): Losses {
  const [ofVbrB, ofTaf] = traffic.map((each) => xs.map((x) => each.lossOn(linkAt(x)).loss));
  const lossy = range(0, xs.length - 1).filter((point) => ofVbrB[point] + ofTaf[point] > 0);
  return {
    ofVbrB,
    ofTaf,
    chart: {
      ...labels,
      y: { label: 'Fraction of the bits lost, where any are', log: true },
      series: [curve('VBR-B', xs, ofVbrB), curve('TAF', xs, ofTaf)],
    },
    ranking: exactly(
      'TAF loses less (points where it does, of those with any loss)',
      1,
      shareOf(lossy, (point) => ofTaf[point] < ofVbrB[point]),
      'share',
    ),
  };
}

const bothOf = (lab: Lab, options?: Parameters<typeof trafficOf>[2]): Traffic[] =>
  SCHEMES.map((scheme) => trafficOf(lab, scheme, options));

const meanLoad = (traffic: Traffic[]): number =>
  most(traffic.map(({ meanBitsPerSecond }) => meanBitsPerSecond));

/** With no buffer, on links between the mean load and the peak of VBR-B. */
function byLink(lab: Lab, smoothed: boolean): Losses {
  const traffic = bothOf(lab, { smoothed });
  const [low, high] = [meanLoad(traffic), traffic[0].walkedPeakBitsPerSecond];
  const points = 16;
  const links = range(1, points - 1).map((point) => low + ((high - low) * point) / points);
  return lossesOf(traffic, links, (bitsPerSecond) => ({ bitsPerSecond }), {
    subtitle: `Seven channels a title: ${describeTitles(lab.titles)}.`,
    x: { label: 'Link', unit: 'bitRate' },
  });
}

function byBuffer(
  lab: Lab,
  traffic: Traffic[],
  buffer: 'bufferBits' | 'prefetchBits',
  kilobytes: number[],
): Losses {
  const bitsPerSecond = HEADROOM * meanLoad(traffic);
  return lossesOf(traffic, kilobytes, (size) => ({ bitsPerSecond, [buffer]: size * 8000 }), {
    subtitle: `A link of ${formatBitRate(bitsPerSecond)}, 5% above the mean load: ${describeTitles(lab.titles)}.`,
    x: {
      label: buffer === 'bufferBits' ? 'Shared buffer, in kB' : 'Buffer for each channel, in kB',
      log: true,
    },
  });
}

/** The least link on which no more than `loss` is lost, to a thousandth of the peak. */
function linkFor(traffic: Traffic, loss: number): number {
  const linkAt = (step: number): number => (traffic.walkedPeakBitsPerSecond * (step + 1)) / 1000;
  return linkAt(firstIndex(1000, (step) => traffic.lossOn({ bitsPerSecond: linkAt(step) }).loss <= loss));
}

const bufferless: Experiment = {
  name: 'taf-3.8',
  title: 'Loss on a link with no buffer',
  basis: 'simulation',
  run(lab) {
    const { chart, ranking, ofVbrB, ofTaf } = byLink(lab, false);
    const [vbrBTraffic, tafTraffic] = bothOf(lab);
    const savings = [1e-2, 1e-3, 1e-4, 1e-5].map(
      (loss) => 1 - linkFor(tafTraffic, loss) / linkFor(vbrBTraffic, loss),
    );
    return {
      chart,
      findings: [
        ranking,
        onOtherTraces('The most of the link that it saves at equal loss', 0.3, most(savings), 'share'),
        onOtherTraces(
          'How many times less it loses on one link, at best',
          100,
          most(ratios(ofVbrB, ofTaf).filter(Number.isFinite)),
          'times',
        ),
      ],
    };
  },
};

const buffered: Experiment = {
  name: 'taf-3.9',
  title: 'Loss with a shared buffer at the server',
  basis: 'simulation',
  run(lab) {
    const { chart, ranking } = byBuffer(
      lab,
      bothOf(lab),
      'bufferBits',
      [1, 3, 10, 30, 100, 300, 1000, 3000, 10_000],
    );
    return { chart, findings: [ranking] };
  },
};

const prefetching: Experiment = {
  name: 'taf-3.10',
  title: 'Loss with join-the-shortest-queue prefetching',
  basis: 'simulation',
  run(lab) {
    const traffic = bothOf(lab, { seconds: lab.pick(2000, 400) });
    const { chart, ranking, ofVbrB, ofTaf } = byBuffer(
      lab,
      traffic,
      'prefetchBits',
      lab.pick([1, 3, 10, 30, 100, 300], [1, 10, 100]),
    );
    const lead = (index: number): number => ofVbrB[index] - ofTaf[index];
    return {
      chart,
      findings: [
        ranking,
        ratio.below(
          'Its lead shrinks as the buffers grow (loss saved, largest buffer over smallest)',
          lead(ofVbrB.length - 1) / lead(0),
        ),
      ],
    };
  },
};

const smoothing: Experiment = {
  name: 'taf-3.11',
  title: 'Loss after smoothing each group of pictures',
  basis: 'simulation',
  run(lab) {
    const { chart, ranking } = byLink(lab, true);
    const [after, before] = [true, false].map((smoothed) => {
      const [vbrBTraffic, tafTraffic] = bothOf(lab, { smoothed });
      return linkFor(vbrBTraffic, 1e-4) - linkFor(tafTraffic, 1e-4);
    });
    return {
      chart,
      findings: [
        ranking,
        ratio.below(
          'Smoothing makes the series matter less (link saved at a loss of 0.01%, with over without)',
          Math.abs(after / before),
        ),
      ],
    };
  },
};

export const tafLosses = [bufferless, buffered, prefetching, smoothing];
