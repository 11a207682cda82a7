import { expect, it } from 'vitest';
import { createGrid, periodicDesign } from '../src/index.js';

const design = periodicDesign({}, createGrid(70, 7), [
  { rota: 1 },
  { rota: [2, [4, 5]] },
  { rota: [3, [6, 7], 0] },
]);

it('describes its table', () => {
  expect(design.describe()).toEqual({
    segments: 7,
    channels: [[1], [2, 4, 2, 5], [3, 6, 0, 3, 7, 0]].map((pattern) => ({ start: 0, pattern })),
  });
});

it('keeps a viewer on each channel until its rarest segment has come', () => {
  expect(design.tune(25)).toEqual({
    play: 30,
    listens: [40, 70, 90].map((end, channel) => ({ channel, start: 30, end })),
  });
});

it('sends segments that follow on as one transmission, and nothing in an idle slot', () => {
  const sent = [];
  const twoAndThree = periodicDesign({}, createGrid(30, 3, 2), [{ rota: [2, 3, 0] }]);
  twoAndThree.createScheduler({ send: (transmission) => sent.push(transmission) }).advance(35);
  expect(sent).toEqual([0, 30].map((start) => ({ channel: 0, start, end: start + 20, from: 10, to: 30 })));
});
