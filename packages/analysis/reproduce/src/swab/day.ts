import type { FigurePanel } from '@rondocast/charts';
import { createPlan, type Transmission } from '@rondocast/model';
import { adaptationHistory, swab } from '@rondocast/protocol-swab';
import { recordSchedule } from '@rondocast/simulator';
import { dailyCurve, varyingDemand } from '@rondocast/workload';
import { type Experiment, type Finding, ratio } from '../experiment.js';
import type { Lab } from '../lab.js';
import { curve, HOUR, mean, MINUTE, range, sum } from '../numbers.js';
import { video } from './curves.js';
import { type Reading, READINGS, withReading } from './readings.js';

const DAY = 24 * HOUR;
const STEP = 10 * MINUTE;

/** Requests a minute. */
const [BUSY_RATE, QUIET_RATE] = [15, 0.3];
const day = dailyCurve({ peakRate: BUSY_RATE / MINUTE, quietRate: QUIET_RATE / MINUTE });

const busyMean = (hours: number[], values: number[]): number =>
  mean(values.filter((_, index) => hours[index] >= 10 && hours[index] < 16));

/**
 * The mean over the quiet hours. It leaves out the warm-up, both slopes, and the time when viewers from the busy hours
 * remain.
 */
const quietMean = (hours: number[], values: number[]): number =>
  mean(values.filter((_, index) => (hours[index] >= 2 && hours[index] < 8) || hours[index] >= 20));

const rise = (hours: number[], values: number[]): number =>
  busyMean(hours, values) / quietMean(hours, values);

/**
 * Whether a transmission is of SWAB's segment A or B. A starts at position 0, and only B starts at a position equal to
 * its length.
 */
const givesInstantStart = ({ from, to }: Pick<Transmission, 'from' | 'to'>): boolean =>
  from === 0 || Math.abs(to - 2 * from) < 1e-6;

function runDay(lab: Lab, reading: Reading): { panels: FigurePanel[]; findings: Finding[] } {
  const demand = varyingDemand({ ...day, duration: DAY, seed: lab.seed });
  const plan = createPlan(swab, { video, options: reading.options, requestRate: day.rateAt(0) });
  const history = adaptationHistory(plan, demand);
  const updates = history.map(({ time }) => time / HOUR);
  const estimates = history.map(({ requestRate }) => requestRate * MINUTE);
  const chosen = history.map(({ channels }) => channels);

  const starts = range(0, DAY / STEP - 1).map((step) => step * STEP);
  const hours = starts.map((time) => time / HOUR);
  const { timeline = [] } = lab.simulate(plan, demand, STEP);
  const total = starts.map((_, step) => timeline[step].meanChannels);
  const openings = recordSchedule(plan, demand).transmissions.filter(givesInstantStart);
  const instant = starts.map(
    (time) =>
      sum(openings.map(({ start, end }) => Math.max(0, Math.min(end, time + STEP) - Math.max(start, time)))) /
      STEP,
  );
  const broadcast = total.map((all, step) => all - instant[step]);

  const demandRise = { published: BUSY_RATE / QUIET_RATE, unit: 'times' } as const;
  return {
    panels: [
      {
        title: reading.name,
        y: { label: 'Requests a minute', domain: [0, 30] },
        series: [
          curve('estimate', updates, estimates),
          curve('true rate', hours, (hour) => day.rateAt(hour * HOUR) * MINUTE, { style: 'bound' }),
        ],
      },
      {
        y: { label: 'Channels chosen', unit: 'count' },
        series: [curve('K', updates, chosen, { style: 'step' })],
      },
      {
        y: { label: 'Channels in use' },
        series: [curve('all', hours, total), curve('broadcast alone', hours, broadcast, { style: 'dashed' })],
      },
    ],
    findings: withReading(reading, [
      {
        claim: 'The estimate follows the rate (its mean in the busy hours, a minute)',
        test: 'about',
        published: BUSY_RATE,
        measured: busyMean(updates, estimates),
      },
      ratio.above('K is larger in the busy hours (busy over quiet)', rise(updates, chosen)),
      {
        claim: 'Bandwidth is in proportion to demand (busy over quiet)',
        test: 'about',
        ...demandRise,
        measured: rise(hours, total),
      },
      {
        claim: 'The cost of instant start grows less than demand (busy over quiet)',
        test: 'below',
        ...demandRise,
        measured: rise(hours, instant),
      },
    ]),
  };
}

export const swabDay: Experiment = {
  name: 'swab-10',
  title: 'One title through a day',
  basis: 'simulation',
  run(lab) {
    const [left, right] = READINGS.map((reading) => runDay(lab, reading));
    return {
      chart: {
        subtitle: 'Verified simulation of a 100-minute video. Bandwidth is in means of ten minutes.',
        x: { label: 'Hour of the day', domain: [0, 24] },
        height: 200,
        panels: left.panels.flatMap((panel, row) => [panel, right.panels[row]]),
      },
      findings: [...left.findings, ...right.findings],
    };
  },
};
