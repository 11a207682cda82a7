import { constantRateVideo } from '@rondocast/model';
import { viewerBuffer } from '@rondocast/verifier';
import { expect, test } from 'vitest';
import { followViewer } from '../src/schedule/follow-viewer.js';
import { describeMoment, stepFrom } from '../src/schedule/moment.js';
import { describeViewerCost } from '../src/schedule/viewer-cost.js';

// The second viewer comes 100 s late, so it shares the first one's stream and gets a patch of 100 s.
const output = followViewer({
  protocol: 'patching',
  options: { window: 'greedy' },
  video: constantRateVideo(600),
  limits: { wait: 0 },
  arrivals: [0, 100].map((time) => ({ time, title: 0 })),
  viewer: 1,
});

test('a viewer costs its patch', () => {
  expect(describeViewerCost(output, 1)).toBe(
    'With viewer 1 the server sends 100 s more, for a video of 10 min',
  );
});

test.each([
  [50, 'The server sends 1 stream. Viewer 1 will ask at 1:40.'],
  [130, 'The server sends 2 streams. Viewer 1 is playing, hears channels 0, 1 and holds 30 s.'],
  [650, 'The server sends nothing. Viewer 1 is playing, hears nothing and holds 50 s.'],
  [700, 'The server sends nothing. Viewer 1 has finished.'],
])('at %d s: %s', (time, text) => {
  expect(describeMoment(output, 1, viewerBuffer(output.schedule, 1), time)).toBe(text);
});

test('a step goes to the nearest change, and stays put when there is none', () => {
  const { schedule } = output;
  expect([stepFrom(schedule, 100, 1), stepFrom(schedule, 100, -1), stepFrom(schedule, 650, 1)]).toEqual([
    200, 0, 650,
  ]);
});
