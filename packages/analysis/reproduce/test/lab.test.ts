import { constantRateVideo, createPlan } from '@rondocast/model';
import { fpb } from '@rondocast/protocol-swab';
import { expect, it } from 'vitest';
import { Lab } from '../src/lab.js';
import { reservedPeak } from '../src/thesis/admission-runs.js';

const newLab = () => new Lab({ quick: true, seed: 1, titles: () => [], onStep() {} });
const plan = createPlan(fpb, { video: constantRateVideo(3200), options: { channels: 6 } });

it('counts the viewers that it verified', () => {
  const lab = newLab();
  const { viewers } = lab.verifyPlan(plan);
  expect(viewers).toBeGreaterThan(0);
  expect(lab.verified).toBe(viewers);
});

it('gives no number from a schedule that stalls', () => {
  const createScheduler = (output) =>
    plan.createScheduler({ ...output, send: (each) => each.channel !== 3 && output.send(each) });
  expect(() => newLab().verifyPlan({ ...plan, createScheduler })).toThrow(/fpb is at fault/);
});

it('adds up reservations from the starts of the streams', () => {
  const steps = [
    { frames: 2, bits: 10 },
    { frames: 3, bits: 4 },
  ];
  const peakFor = (...starts) =>
    reservedPeak([{ fps: 25, steps }], {
      fps: 25,
      streams: starts.map((startFrame) => ({ video: 0, startFrame })),
    });
  expect([peakFor(), peakFor(0, 1), peakFor(0, 2), peakFor(0, 5)]).toEqual([0, 500, 350, 250]);
});
