import { constantRateVideo, createPlan, demandAt, hindsightLowerBound } from '@rondocast/model';
import { recordSchedule, simulate } from '@rondocast/simulator';
import { decayingDemand, poissonDemand } from '@rondocast/workload';
import { expect, it } from 'vitest';
import { liveTapping, tapping } from '../src/index.js';

const video = constantRateVideo(1000);

/** The media that the stream of the last viewer sends. */
function lastStream(protocol, times, { options, limits, actualVideos } = {}) {
  const { transmissions } = recordSchedule(
    createPlan(protocol, { video, options, limits }),
    demandAt(times),
    { actualVideos },
  );
  return transmissions
    .filter(({ start, from }) => start - from === times.at(-1))
    .map(({ from, to }) => [from, to]);
}

it('sends only what no running stream still has', () => {
  expect(lastStream(tapping, [0, 30, 40])).toEqual([
    [0, 10],
    [30, 40],
  ]);
  expect(lastStream(tapping, [0, 30, 40], { limits: { clientChannels: 2 } })).toEqual([[0, 40]]);
});

it('taps in rounds when the buffer is shorter than the skew', () => {
  expect(lastStream(tapping, [0, 300], { limits: { clientBuffer: 200 } })).toEqual([
    [0, 300],
    [500, 600],
    [800, 900],
  ]);
});

it("starts a full stream once a tap would raise the group's mean", () => {
  const options = { streams: 2 };
  expect(lastStream(tapping, [0, 100, 200, 433], { options })).toEqual([[0, 433]]);
  expect(lastStream(tapping, [0, 100, 200, 434], { options })).toEqual([[0, 1000]]);
});

it('matches optimal patching on two streams, and gains from each extra tap', () => {
  const demand = poissonDemand({ rate: 0.1, duration: 40_000 });
  const [two, three, any] = [2, 3, 1000].map((streams) =>
    simulate(createPlan(tapping, { video, options: { streams } }), demand, { verifyEffort: 1e4 }),
  );
  expect(two.meanChannels / (Math.sqrt(2 * 100 + 1) - 1)).toBeCloseTo(1, 1);
  expect(three.meanChannels).toBeLessThan(0.85 * two.meanChannels);
  expect(any.meanChannels).toBeLessThan(0.85 * three.meanChannels);
  expect(any.sentSeconds).toBeGreaterThan(hindsightLowerBound(demand.arrivals, [{ length: 1000, wait: 0 }]));
});

it('taps the live stream from the first request on', () => {
  expect(lastStream(liveTapping, [30, 40])).toEqual([
    [0, 10],
    [30, 40],
  ]);
  expect(simulate(createPlan(liveTapping, { video }), demandAt([0])).sentSeconds).toBeCloseTo(1000);
});

it.each([400, 2500])('sends a second full stream to the real end of an event of %i s', (length) => {
  const pieces = lastStream(liveTapping, [200], {
    limits: { clientBuffer: 100 },
    actualVideos: [constantRateVideo(length)],
  });
  expect([pieces[0][0], pieces.at(-1)[1]]).toEqual([0, length]);
});

const fullStreams = (request, demand) =>
  recordSchedule(createPlan(liveTapping, { video, ...request }), demand).transmissions.filter(
    ({ to }) => to > 999.9,
  ).length;

it.each([20, 100])('opens no full stream for a live audience of %i that tails off', (viewers) => {
  const demand = decayingDemand({ viewers, decayRate: 1 / 50 });
  expect(fullStreams({ options: { streams: viewers + 2 } }, demand)).toBe(1);
});

it('weighs a full stream against the viewers who are still to come', () => {
  const early = Array.from({ length: 40 }, (_, index) => index + 1);
  const options = { streams: 2 };
  expect(fullStreams({ options }, demandAt([...early, 100, 150]))).toBe(1);
  const steady = poissonDemand({ rate: 0.2, duration: 900 });
  const [live, stored] = [liveTapping, tapping].map(
    (protocol) =>
      simulate(
        createPlan(protocol, { video, options }),
        demandAt([0, ...[...steady.arrivals].map(({ time }) => time)]),
      ).sentSeconds,
  );
  expect(live / stored).toBeLessThan(1.05);
});
