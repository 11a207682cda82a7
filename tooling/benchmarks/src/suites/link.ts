import { constantRateVideo, createService } from '@rondocast/model';
import { findCapacity } from '@rondocast/planner';
import { findProtocol } from '@rondocast/registry';
import { simulate } from '@rondocast/simulator';
import { withHabits, zipfDemand, zipfShares } from '@rondocast/workload';
import type { Figure } from '../figure.js';

const HOUR = 3600;
/** Zipf's law with an exponent of 0.8. */
const SKEW = 0.2;
const video = constantRateVideo(5400);
const wait = 10;

const ROWS = [
  { titles: 20, streams: 25, habits: 'whole', perHour: 24 },
  { titles: 20, streams: 25, habits: 'typical', perHour: 72 },
  { titles: 20, streams: 50, habits: 'whole', perHour: 120 },
  { titles: 100, streams: 50, habits: 'whole', perHour: 38 },
] as const;

function measure({ titles, streams, habits, perHour }: (typeof ROWS)[number]): Figure[] {
  const link = streams * video.bitsPerSecond;
  const requests = zipfDemand({ titles, skew: SKEW, rate: perHour / HOUR, duration: 100 * HOUR });
  const demand = withHabits(requests, { habits, lengths: requests.rates.map(() => video.length) });
  const { rates, realViewers } = demand;
  const planned = rates.map((requestRate) => ({ video, requestRate, realViewers }));
  const result = simulate(createService(findProtocol('deadline'), planned, { wait, link }), demand);

  const library = zipfShares(titles, SKEW).map((requestRate, rank) => ({
    name: `${rank}`,
    video,
    requestRate,
  }));
  const capacity = findCapacity({ titles: library, link, reserve: 0, habits, limits: { wait } });
  const fault = [...result.faults, ...capacity.result.faults].at(0);
  if (fault) throw new Error(`deadline is at fault: ${fault.message}`);
  return [
    {
      name: `${titles} titles on ${streams} streams, ${habits} habits: refused at ${perHour} an hour`,
      value: (100 * result.rejected) / result.viewers,
      unit: '%',
      target: { atMost: 1 },
    },
    {
      name: 'its highest rate with 1% refused',
      value: capacity.requestsPerSecond * HOUR,
      unit: 'an hour',
      target: { atLeast: perHour },
    },
    { name: 'the same by plain HTTP', value: capacity.unicastRequestsPerSecond * HOUR, unit: 'an hour' },
  ];
}

export function run(): Promise<Figure[]> {
  return Promise.resolve(ROWS.flatMap(measure));
}
