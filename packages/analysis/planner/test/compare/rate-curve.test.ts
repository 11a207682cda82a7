import { constantRateVideo, variableRateVideo } from '@rondocast/model';
import { findProtocol } from '@rondocast/registry';
import { expect, test } from 'vitest';
import { compare, compareInSteps, rateCurve, steadyDemand } from '../../src/index.js';

const video = variableRateVideo(
  Array.from({ length: 600 }, (_, frame) => 1000 + ((frame * frame) % 977)),
  1,
);
const limits = { wait: 60 };

test.each(['patching', 'llbe', 'fpb'])('each point of the curve of %s is what compare gives', (name) => {
  const protocols = [findProtocol(name)];
  const rates = [0.001, 0.01, 0.03];
  const expected = rates.map((rate) => ({
    requestRate: rate,
    meanChannels: compare({ video, limits, protocols, demand: steadyDemand(video, { rate, seed: 3 }) })
      .results[0].meanChannels,
  }));
  expect(rateCurve(protocols[0], { video, limits, rates, seed: 3 }).points).toEqual(expected);
});

test('a curve has no point where the protocol does not fit', () => {
  expect(rateCurve(findProtocol('fpb'), { video, limits: { wait: 1, maxChannels: 2 } }).points).toEqual([]);
});

test('the last step is the whole comparison, ties and misfits included', () => {
  const protocols = ['rfs', 'fast', 'new-pagoda', 'patching', 'alb', 'swab', 'cbhd'].map((name) =>
    findProtocol(name),
  );
  for (const given of [{}, { clientChannels: 2 }]) {
    const request = { video, limits: given, protocols, demand: steadyDemand(video, { duration: 3000 }) };
    const steps = [...compareInSteps(request)];
    expect(steps).toHaveLength(6);
    expect(steps.at(-1)).toEqual({ comparison: compare(request), done: 1 });
  }
});

test.each([
  ['deadline', constantRateVideo(600, 1e6), 1e7],
  ['auto', constantRateVideo(600, 1e6), 1e7],
  ['deadline', video, 15_000],
  ['llbe', video, 15_000],
  ['fast', video, 6200],
])('on a link, the curve of %s has just the points at which compare ranks it (%#)', (name, film, link) => {
  const protocols = [findProtocol(name)];
  const rates = [0.001, 0.03];
  const request = { video: film, limits: { ...limits, link } };
  const expected = rates.flatMap((rate) =>
    compare({ ...request, protocols, demand: steadyDemand(film, { rate }) }).results.map(
      ({ meanChannels }) => ({
        requestRate: rate,
        meanChannels,
      }),
    ),
  );
  expect(rateCurve(protocols[0], { ...request, rates }).points).toEqual(expected);
});
