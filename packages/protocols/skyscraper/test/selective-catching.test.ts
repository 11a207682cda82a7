import { constantRateVideo, createPlan, demandAt } from '@rondocast/model';
import { simulate } from '@rondocast/simulator';
import { poissonDemand } from '@rondocast/workload';
import { expect, it } from 'vitest';
import { selectiveCatching } from '../src/index.js';

const video = constantRateVideo(5400);
const plan = (request) => createPlan(selectiveCatching, { video, ...request });

it('starts every viewer at once on two channels, whatever the phase of the broadcast', () => {
  const thirteen = plan({ video: constantRateVideo(211), options: { channels: 13 } });
  expect(thirteen.describe().series).toEqual([1, 1, 1, 2, 2, 5, 5, 12, 12, 25, 25, 60, 60]);
  const times = Array.from({ length: 300 }, (_, slot) => slot + 0.99);
  expect(simulate(thirteen, demandAt(times), { verify: 'all' })).toMatchObject({
    faults: [],
    maxWait: 0,
    maxClientChannels: 2,
    maxClientBuffer: expect.closeTo(59.99),
  });
});

it.each([
  // Patching with the best window takes √(2N + 1) − 1 channels at N requests a video length.
  [10, 'patching', Math.sqrt(21) - 1],
  // Catching takes K + N / 2S for K channels that hold S slots.
  [1000, 'catching', 13 + 1000 / (2 * 211)],
])('at %i requests a video length uses %s, and sends its closed form', (workload, scheme, channels) => {
  const rate = workload / video.length;
  const chosen = plan({ requestRate: rate });
  const result = simulate(chosen, poissonDemand({ rate, duration: 10_000 / rate }), { verifyEffort: 1e4 });
  expect([chosen.options.scheme, result.faults]).toEqual([scheme, []]);
  expect(Math.abs(result.meanChannels / channels - 1)).toBeLessThan(0.02);
});

it('takes the count of channels that sends least', () => {
  for (const requestRate of [0.05, 0.4, 3]) {
    const mean = (options) => plan({ requestRate, options }).describe().meanChannels;
    const each = Array.from({ length: 30 }, (_, index) => mean({ channels: index + 1 }));
    expect(mean({})).toBe(Math.min(...each));
  }
});

it.each([{ clientChannels: 1 }, { clientBuffer: 0 }, { maxChannels: 40 }])(
  'patches when the limits are %j',
  (limits) => {
    expect(plan({ requestRate: 1, limits }).options.scheme).toBe('patching');
  },
);
