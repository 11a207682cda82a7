import { constantRateVideo, createService } from '@rondocast/model';
import { auto } from '@rondocast/protocol-auto';
import { simulate, type SimulationResult } from '@rondocast/simulator';
import { withHabits, zipfDemand } from '@rondocast/workload';
import { cpuSeconds, type Figure, peakMegabytes } from '../figure.js';

const DAY = 86_400;

/** A day of 100 titles of 90 minutes, with typical habits and an instant start. */
async function timeDay(viewings: number): Promise<{ seconds: number; result: SimulationResult }> {
  const video = constantRateVideo(5400);
  const requests = zipfDemand({ titles: 100, skew: 0.2, rate: viewings / DAY, duration: DAY });
  const demand = withHabits(requests, { habits: 'typical', lengths: requests.rates.map(() => video.length) });
  let result: SimulationResult | undefined;
  const seconds = await cpuSeconds(() => {
    const titles = demand.rates.map((requestRate) => ({ video, requestRate, realViewers: true }));
    result = simulate(createService(auto, titles, { wait: 0 }), demand);
  }, 1);
  if (result?.faults.length !== 0) throw new Error(`auto is at fault: ${result?.faults[0].message}`);
  return { seconds, result };
}

export async function run(): Promise<Figure[]> {
  const { seconds, result } = await timeDay(100_000);
  const megabytes = peakMegabytes();
  const tenfold = await timeDay(1_000_000);
  return [
    { name: 'viewings in a day of 100 titles', value: result.viewers, unit: 'viewings' },
    { name: 'viewings verified', value: result.verified, unit: 'viewings' },
    { name: 'media sent', value: result.sentSeconds / result.boundSeconds, unit: '× the bound' },
    { name: 'processor time for the day', value: seconds, unit: 's', target: { atMost: 60 } },
    { name: 'peak memory for the day', value: megabytes, unit: 'MB', target: { atMost: 1000 } },
    {
      name: 'time for ten times the viewings',
      value: tenfold.seconds / seconds,
      unit: '×',
      target: { atMost: 12 },
    },
    { name: 'peak memory for ten times the viewings', value: peakMegabytes(), unit: 'MB' },
  ];
}
