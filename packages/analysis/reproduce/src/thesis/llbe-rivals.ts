import type { Traffic } from '@rondocast/multiplex';
import { byConstruction, exactly, type Experiment, onOtherTraces, ratio } from '../experiment.js';
import type { Lab } from '../lab.js';
import { curve, sum } from '../numbers.js';
import { describedNumber, plansOf, trafficOf } from './broadcasts.js';
import { describeTitles } from './hot-set.js';

const SCHEMES = ['LLBE', 'VBR-B', 'TAF'] as const;

const allTraffic = (lab: Lab): Traffic[] => SCHEMES.map((scheme) => trafficOf(lab, scheme));
const subtitleOf = (lab: Lab): string =>
  `Seven channels a title and a wait of 16.5 s: ${describeTitles(lab.titles)}.`;

const losses: Experiment = {
  name: 'llbe-4.9',
  title: 'Loss on the link that LLBE needs',
  basis: 'simulation',
  run(lab) {
    const bitsPerSecond = sum(plansOf(lab, 'LLBE').map((plan) => describedNumber(plan, 'bitsPerSecond')));
    const lost = allTraffic(lab).map((traffic) => traffic.lossOn({ bitsPerSecond }).loss);
    const [ofLlbe, ofVbrB, ofTaf] = lost;
    return {
      chart: {
        subtitle: subtitleOf(lab),
        y: { label: 'Bits lost', unit: 'share' },
        height: 240,
        series: [curve('loss', SCHEMES, lost)],
      },
      findings: [
        byConstruction(exactly('LLBE loses nothing', 0, ofLlbe, 'share')),
        {
          claim: 'TAF and VBR-B both lose bits there (the lesser loss)',
          test: 'above',
          published: 0,
          measured: Math.min(ofVbrB, ofTaf),
          unit: 'share',
        },
        ratio.below('TAF loses less than VBR-B (one over the other)', ofTaf / ofVbrB),
        onOtherTraces('The loss of VBR-B and of TAF', [0.153, 0.104], [ofVbrB, ofTaf], 'share'),
      ],
    };
  },
};

const links: Experiment = {
  name: 'llbe-4.10',
  title: 'The link that loses nothing',
  basis: 'simulation',
  run(lab) {
    const traffic = allTraffic(lab);
    const peaks = traffic.map(({ peakBitsPerSecond }) => peakBitsPerSecond);
    const [ofLlbe, ofVbrB, ofTaf] = peaks;
    const labels = SCHEMES.map((scheme, index) =>
      traffic[index].peakEstimate ? `${scheme} (estimate)` : scheme,
    );
    return {
      chart: {
        subtitle: subtitleOf(lab),
        y: { label: 'Link', unit: 'bitRate' },
        height: 240,
        series: [curve('least link', labels, peaks)],
      },
      findings: [
        ratio.below('LLBE needs less than TAF (one over the other)', ofLlbe / ofTaf),
        ratio.below('TAF needs less than VBR-B (one over the other)', ofTaf / ofVbrB),
        onOtherTraces('The link for LLBE, VBR-B and TAF', [33.587e6, 86.958e6, 60.722e6], peaks, 'bitRate'),
      ],
    };
  },
};

export const llbeRivals = [losses, links];
