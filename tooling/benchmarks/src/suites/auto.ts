import { confidenceInterval } from '@rondocast/core';
import {
  constantRateVideo,
  createPlan,
  type Demand,
  type Limits,
  lowerBoundChannels,
  type Plan,
} from '@rondocast/model';
import { auto } from '@rondocast/protocol-auto';
import { cbhd } from '@rondocast/protocol-cbhd';
import { hindsightMergingSeconds } from '@rondocast/protocol-merging';
import { simulate } from '@rondocast/simulator';
import { poissonDemand } from '@rondocast/workload';
import { cpuSeconds, type Figure } from '../figure.js';

const HOUR = 3600;
const LENGTH = 2 * HOUR;
const WAIT = LENGTH / 127;
const SEEDS = [101, 102, 103, 104, 105];
const video = constantRateVideo(LENGTH);

/** Requests an hour, and the hours that each seed runs for. */
const RATES = [
  [1, 600],
  [3, 250],
  [10, 120],
  [30, 60],
  [100, 50],
  [1000, 40],
];
/** The cap, and the most over the bound that is required and aimed for, in per cent. */
const CAPS = [
  [7, 5, 2],
  [6, 15, 5],
  [5, 25, 10],
];
/** Requests a video length, and the hours that each seed runs for. */
const CROWDS = [
  [10, 400],
  [100, 80],
  [1000, 20],
];

const planOf = (limits: Limits): Plan => createPlan(auto, { video, limits });
const timesOf = (demand: Demand): number[] => [...demand.arrivals].map(({ time }) => time);

function sentSeconds(plan: Plan, demand: Demand): number {
  const result = simulate(plan, demand, { verifyEffort: 1e5 });
  if (result.faults.length > 0) throw new Error(result.faults[0].message);
  return result.sentSeconds;
}

/**
 * What these requests cost if each second goes out as late as it can. Its mean is the lower bound, so dividing
 * by it removes the luck of the draw. `hindsightLowerBound` will not do, since it errs low on purpose, by about as
 * much as the excess that is measured here.
 */
function idealSeconds(demand: Demand, wait: number): number {
  const times = timesOf(demand);
  let seconds = 0;
  for (let from = 0; from < LENGTH;) {
    const to = Math.min(LENGTH, from + 0.005 * (from + Math.max(wait, 1)));
    let sentAt = -Infinity;
    for (const time of times) {
      if (time <= sentAt) continue;
      sentAt = time + wait + (from + to) / 2;
      seconds += to - from;
    }
    from = to;
  }
  return seconds;
}

/** Per cent over `baseline`, which is taken on the same requests. The name carries the 95% interval. */
function excess(
  name: string,
  plan: Plan,
  rate: number,
  hours: number,
  baseline: (demand: Demand) => number,
): Figure {
  const demands = SEEDS.map((seed) => poissonDemand({ rate, duration: hours * HOUR, seed }));
  const { mean, halfWidth } = confidenceInterval(
    demands.map((demand) => 100 * (sentSeconds(plan, demand) / baseline(demand) - 1)),
  );
  return { name: `${name} (± ${halfWidth.toFixed(2)})`, value: mean, unit: '%' };
}

function overBound(name: string, plan: Plan): Figure[] {
  return RATES.map(([perHour, hours]) =>
    excess(`${name}, ${perHour}/h, over the bound`, plan, perHour / HOUR, hours, (demand) =>
      idealSeconds(demand, WAIT),
    ),
  );
}

function capped([maxChannels, required, aim]: number[]): Figure[] {
  const figures = overBound(`cap ${maxChannels}`, planOf({ wait: WAIT, maxChannels }));
  const worst = Math.max(...figures.map(({ value }) => value));
  return [
    ...figures.map((figure) => ({ ...figure, target: { atMost: aim } })),
    { name: `cap ${maxChannels}, worst rate`, value: worst, unit: '%', target: { atMost: required } },
  ];
}

function instant([requests, hours]: number[]): Figure[] {
  const [name, rate] = [`instant start, ${requests} requests a length`, requests / LENGTH];
  const merging = (demand: Demand): number => hindsightMergingSeconds(timesOf(demand), LENGTH);
  const twoChannels = planOf({ clientChannels: 2 });
  return [
    {
      ...excess(`${name}, two channels, over the best merging`, twoChannels, rate, hours, merging),
      target: { atMost: 10 },
    },
    excess(`${name}, over the bound`, planOf({}), rate, hours, (demand) => idealSeconds(demand, 0)),
  ];
}

export async function run(): Promise<Figure[]> {
  const published = createPlan(cbhd, {
    video,
    limits: { wait: WAIT },
    options: { channels: 7, delaySlots: 64 },
  });
  const day = poissonDemand({ rate: 100 / HOUR, duration: 24 * HOUR });
  const time = (plan: Plan): Promise<number> => cpuSeconds(() => sentSeconds(plan, day));
  return [
    ...RATES.map(([perHour]) => ({
      name: `lower bound, ${perHour}/h`,
      value: lowerBoundChannels(LENGTH, WAIT, perHour / HOUR),
      unit: 'channels',
    })),
    ...CAPS.flatMap(capped),
    ...overBound('CBHD with m = 64', published),
    ...CROWDS.flatMap(instant),
    {
      name: 'time to simulate a day, against CBHD with m = 64',
      value: (await time(planOf({ wait: WAIT }))) / (await time(published)),
      unit: '×',
    },
  ];
}
