import { conformanceChecks } from '@rondocast/conformance';
import { constantRateVideo, createPlan, demandAt } from '@rondocast/model';
import { batching, staggered } from '@rondocast/protocol-batching';
import { fast, ud } from '@rondocast/protocol-fast';
import { llbe } from '@rondocast/protocol-llbe';
import { fixedDelayPagoda, polyharmonic } from '@rondocast/protocol-pagoda';
import { pyramid, skyscraper } from '@rondocast/protocol-skyscraper';
import { taf } from '@rondocast/protocol-taf';
import { recordSchedule, simulate } from '@rondocast/simulator';
import { poissonDemand } from '@rondocast/workload';
import { expect, it } from 'vitest';
import { fpb, swabMeanChannels, withInstantStart } from '../src/index.js';

const instant = (protocol, length, request) =>
  createPlan(withInstantStart(protocol), { video: constantRateVideo(length), ...request });

for (const protocol of [
  fpb,
  fast,
  ud,
  staggered,
  skyscraper,
  pyramid,
  fixedDelayPagoda,
  polyharmonic,
  llbe,
  taf,
]) {
  for (const { name, run } of conformanceChecks(withInstantStart(protocol), { options: [{ prefix: 200 }] }))
    it(name, run);
}

it('sends A at once, B in the next slot, and the broadcast from the slot after', () => {
  const plan = instant(fast, 90, { options: { channels: 3 } });
  const { transmissions, viewers } = recordSchedule(plan, demandAt([13, 17]));
  const prefix = transmissions
    .map(({ start, from, to }) => [start, from, to].map(Math.round))
    .filter(([, from]) => from < 20);
  expect(prefix.sort((a, b) => a[0] - b[0])).toEqual([
    [13, 0, 10],
    [17, 0, 10],
    [20, 10, 20],
  ]);
  expect(viewers.map(({ play }) => play)).toEqual([13, 17]);
  expect(plan.guarantees).toMatchObject({ wait: 0, clientChannels: 3 });
});

it("around parsimonious FPB, sends what the paper's equation 4 says, to viewers on two channels", () => {
  const plan = instant(fpb, 6000, { options: { channels: 9, onDemand: true } });
  const result = simulate(plan, poissonDemand({ rate: 1 / 60, duration: 600_000 }), { verifyEffort: 1e4 });
  expect(result).toMatchObject({ faults: [], maxWait: 0, maxClientChannels: 2 });
  expect(Math.abs(result.meanChannels / swabMeanChannels(9, 100) - 1)).toBeLessThan(0.01);
});

it('suits its channels to the request rate', () => {
  for (const requestRate of [0.01, 0.1, 1]) {
    const mean = (options) => instant(fast, 7200, { requestRate, options }).describe().meanChannels;
    const least = Math.min(...Array.from({ length: 15 }, (_, index) => mean({ channels: index + 1 })));
    expect(mean({}) / least).toBeLessThan(1.03);
  }
});

it('says why it cannot wrap a queue, or keep to a cap', () => {
  expect(() => instant(batching, 600)).toThrow(/batching queues its requests/);
  expect(() => instant(fast, 600, { limits: { maxChannels: 50 } })).toThrow(
    /cannot hold the server's bandwidth/,
  );
});
