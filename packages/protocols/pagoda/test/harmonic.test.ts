import { constantRateVideo, createPlan, demandAt } from '@rondocast/model';
import { createGrid, inTurn } from '@rondocast/slotted';
import { recordSchedule, simulate } from '@rondocast/simulator';
import { describe, expect, it } from 'vitest';
import { harmonicDesign, wholeStream } from '../src/harmonic-design.js';
import { cautiousHarmonic, quasiHarmonic } from '../src/index.js';

const video = constantRateVideo(7200);
const sumOver = (first, last, term) => inTurn(first, last - first + 1).reduce((sum, i) => sum + term(i), 0);

/** One viewer in each of the first `count` slots. */
const inEachSlot = (plan, count) =>
  simulate(plan, demandAt(inTurn(0, count).map((slot) => (slot + 0.5) * plan.guarantees.wait)), {
    verify: 'all',
  });

describe('plain harmonic broadcasting, with segment i at 1/i of the play rate', () => {
  /** Its viewers may be made to wait `extra` of a slot more. */
  function harmonic(segments, extra = 0) {
    const grid = createGrid(video.length, segments);
    const { createScheduler } = harmonicDesign(
      grid,
      inTurn(1, segments).map((i) => wholeStream(grid, i, 1, i)),
    );
    const delayed = (output) => ({
      ...output,
      admit: (viewer, { play, listens }) =>
        output.admit(viewer, { play: play + extra * grid.slotLength, listens }),
    });
    const plan = createPlan(cautiousHarmonic, { video, options: { segments } });
    return { ...plan, createScheduler: (output) => createScheduler(delayed(output)) };
  }

  it('takes H(n) channels', () => {
    expect(inEachSlot(harmonic(12), 12).peakChannels).toBeCloseTo(
      sumOver(1, 12, (i) => 1 / i),
      9,
    );
  });

  it('stalls every viewer but those who start when all streams do', () => {
    // Four streams start together once in 12 slots.
    expect(inEachSlot(harmonic(4), 12).stalls).toBe(11);
  });

  it('plays only if viewers wait a further (n − 1)/n of a slot', () => {
    expect(inEachSlot(harmonic(4, 3 / 4), 12).stalls).toBe(0);
    expect(inEachSlot(harmonic(4, 3 / 4 - 0.01), 12).stalls).toBeGreaterThan(0);
  });
});

it.each([3, 4, 12, 40])('cautious-harmonic plays %i segments on 1/2 + H(n − 1) channels', (segments) => {
  const result = inEachSlot(createPlan(cautiousHarmonic, { video, options: { segments } }), 60);
  expect(result.faults).toEqual([]);
  expect(result.peakChannels).toBeCloseTo(1 / 2 + sumOver(1, segments - 1, (i) => 1 / i), 9);
});

it.each([1, 2, 4, 16])('quasi-harmonic with m = %i plays on 1 + Σ m / (im − 1) channels', (subslots) => {
  const plan = createPlan(quasiHarmonic, { video, options: { segments: 20, subslots, fragmented: 20 } });
  const result = inEachSlot(plan, 40);
  expect(result.faults).toEqual([]);
  expect(result.peakChannels).toBeCloseTo(1 + sumOver(2, 20, (i) => subslots / (i * subslots - 1)), 6);
});

it('sends the seven fragments of segment 2 so that the first is in every slot', () => {
  const plan = createPlan(quasiHarmonic, { video: constantRateVideo(21), options: { segments: 3 } });
  const { transmissions } = recordSchedule(plan, demandAt([0]));
  const fragments = transmissions.filter(({ channel }) => channel === 1).map(({ to }) => Math.round(to - 7));
  expect(fragments.slice(0, 8)).toEqual([2, 4, 6, 1, 3, 5, 7, 1]);
});

it('loses under 1% by cutting only the first segments, and still beats cautious-harmonic', () => {
  const channels = (protocol, options) =>
    createPlan(protocol, { video, limits: { wait: 60 }, options }).guarantees.maxChannels;
  expect(channels(quasiHarmonic) / channels(quasiHarmonic, { fragmented: 120 })).toBeLessThan(1.01);
  expect(channels(quasiHarmonic)).toBeLessThan(channels(cautiousHarmonic));
});
