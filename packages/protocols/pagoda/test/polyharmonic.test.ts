import { constantRateVideo, createPlan, demandAt } from '@rondocast/model';
import { simulate } from '@rondocast/simulator';
import { expect, it } from 'vitest';
import { polyharmonic } from '../src/index.js';

const plan = (request) => createPlan(polyharmonic, { video: constantRateVideo(7200), ...request });

it('reaches the harmonic bound on segments with a delay of one', () => {
  const counts = [1, 2, 3, 4, 5, 6, 7, 8].map((channels) => plan({ options: { channels } }).options.segments);
  expect(counts).toEqual([1, 3, 10, 30, 82, 226, 615, 1673]);
});

it('sends, waits and buffers just what it states', () => {
  const small = plan({ options: { segments: 40, delaySlots: 4 } });
  const result = simulate(small, demandAt([0, 77.7, 4000]), { verify: 'all' });
  const sum = Array.from({ length: 40 }, (_, index) => 1 / (index + 4)).reduce((a, b) => a + b);
  expect(result.faults).toEqual([]);
  expect(result.meanChannels).toBeCloseTo(sum, 6);
  expect(small.guarantees.maxChannels).toBeCloseTo(sum, 9);
  expect(result.meanWait).toBeCloseTo(720, 6);
  expect(result.maxClientBuffer).toBeCloseTo(small.guarantees.clientBuffer, 3);
});

it('stalls without its fixed wait', () => {
  const sound = plan({ options: { segments: 10, delaySlots: 1 } });
  const createScheduler = (output) =>
    sound.createScheduler({
      ...output,
      admit: (viewer, reception) => output.admit(viewer, { ...reception, play: reception.play - 720 }),
    });
  expect(simulate({ ...sound, createScheduler }, demandAt([720])).stalls).toBe(1);
});

it('lengthens its delay to keep to a cap', () => {
  expect(plan({ limits: { wait: 60 } }).options).toEqual({ segments: 480, delaySlots: 4 });
  expect(plan({ limits: { wait: 60, maxChannels: 4.85 } }).options.delaySlots).toBe(16);
});
