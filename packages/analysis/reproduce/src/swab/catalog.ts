import type { FigurePanel } from '@rondocast/charts';
import { createService } from '@rondocast/model';
import { swab } from '@rondocast/protocol-swab';
import { zipfDemand, zipfShares } from '@rondocast/workload';
import { type Experiment, type Finding, ratio } from '../experiment.js';
import type { Lab } from '../lab.js';
import { curve, growth, HOUR, mean, MINUTE, most, range } from '../numbers.js';
import { video } from './curves.js';
import { type Reading, READINGS, withReading } from './readings.js';

const TITLES = 100;
const RATE = 500 / MINUTE;

/** How many times the ranks shift, and the seconds between. */
const shiftsOf = (lab: Lab): [number, number] => lab.pick([6, 4 * HOUR], [2, 2 * HOUR]);

function runCatalog(lab: Lab, reading: Reading): { panels: FigurePanel[]; findings: Finding[] } {
  const [periods, shift] = shiftsOf(lab);
  // One period of warm-up comes before the day. During it, the title that will climb is still in last place.
  const duration = (periods + 1) * shift;
  const titles = zipfShares(TITLES).map((share) => ({
    video,
    options: reading.options,
    requestRate: share * RATE,
  }));
  const demand = zipfDemand({ titles: TITLES, rate: RATE, duration, shiftEvery: shift, seed: lab.seed });
  const { timeline = [] } = lab.simulate(createService(swab, titles), demand, MINUTE);

  const shown = timeline.filter(({ start }) => start >= video.length && start < duration);
  const hours = shown.map(({ start }) => (start - shift) / HOUR);
  const total = shown.map(({ meanChannels }) => meanChannels);
  const climber = shown.map(({ titleChannels }) => titleChannels[TITLES - 1]);
  const day = total.filter((_, index) => hours[index] >= 0);
  const average = mean(day);
  const [before, ...during] = range(0, periods).map((period) =>
    mean(climber.filter((_, index) => Math.floor(shown[index].start / shift) === period)),
  );
  return {
    panels: [
      { title: reading.name, series: [curve('all titles', hours, total)] },
      { series: [curve('the title that goes from last to first', hours, climber)] },
    ],
    findings: withReading(reading, [
      {
        claim: 'The total stays near its mean (furthest one-minute mean)',
        test: 'at-most',
        published: 0.1,
        measured: most(day.map((channels) => Math.abs(channels / average - 1))),
        unit: 'share',
      },
      ratio.above('A title leaps when it goes from last to first (after over before)', during[0] / before),
      ratio.below(
        'It then drops with each rank (one period over the one before, at worst)',
        most(growth(during)),
      ),
    ]),
  };
}

export const swabCatalog: Experiment = {
  name: 'swab-11',
  title: 'A hundred titles whose ranks shift',
  basis: 'simulation',
  run(lab) {
    const [left, right] = READINGS.map((reading) => runCatalog(lab, reading));
    const [, shift] = shiftsOf(lab);
    return {
      chart: {
        subtitle: `Verified simulation in one-minute means: 500 requests a minute, videos of 100 minutes, a shift every ${shift / HOUR} h.`,
        x: { label: 'Hours' },
        y: { label: 'Channels in use' },
        panels: left.panels.flatMap((panel, row) => [panel, right.panels[row]]),
      },
      findings: [...left.findings, ...right.findings],
    };
  },
};
