import { variableRateVideo } from '@rondocast/model';
import { taf, vbrB } from '@rondocast/protocol-taf';
import { expect, it } from 'vitest';
import { planSharedLink } from '../../src/index.js';

const video = variableRateVideo(
  Array.from({ length: 60 }, (_, frame) => (frame % 2 ? 100 : 300)),
  1,
);
const request = {
  videos: [video, video],
  link: { bitsPerSecond: 1000 },
  limits: { wait: 20 },
  options: { channels: 3 },
};

it('gives each title its share of the channels, and its smoothed video', () => {
  const { plans, search } = planSharedLink({
    ...request,
    protocol: vbrB,
    limits: { wait: 20, maxChannels: 8 },
    smooth: 2,
  });
  expect(plans.map(({ setting }) => setting.limits.maxChannels)).toEqual([4, 4]);
  expect(new Set(plans[1].setting.video.frames?.bits)).toEqual(new Set([200]));
  expect(search).toBeUndefined();
});

it.each([
  [undefined, false, 'exhaustive'],
  [undefined, true, undefined],
  [true, true, 'exhaustive'],
  [false, false, undefined],
])('with joint %s and plain %s, the search of TAF is %s', (joint, plain, search) => {
  expect(planSharedLink({ ...request, protocol: taf, joint, options: { channels: 3, plain } }).search).toBe(
    search,
  );
});
