import { variableRateVideo } from '@rondocast/model';
import { expect, it } from 'vitest';
import { bitRateProfile, describeVideo, readTrace, syntheticFilm, traceCsv } from '../src/index.js';

const video = variableRateVideo([8, 1, 5, 6, 2, 2, 4, 1], 2, [1, 0, 1, 0, 1, 0, 0, 1]);

it('sums a video up', () => {
  expect(describeVideo(video)).toEqual({
    frames: 8,
    fps: 2,
    length: 4,
    totalBits: 29,
    peakFrameBits: 8,
    meanBitsPerSecond: 7.25,
    peakBitsPerSecond: 11,
    keyFrames: 4,
    gop: { usual: 2, longest: 3 },
  });
  expect(bitRateProfile(video, 2)).toEqual([10, 4.5]);
});

it.each([25, 30000 / 1001, 17.3, 24.97, 1 / 3])(
  'writes a CSV that reads back the same at %d frames/s',
  async (fps) => {
    const film = syntheticFilm({ frames: 5000, fps });
    const trace = await readTrace(Buffer.from([...traceCsv(film)].join('')));
    expect([trace.video, trace.notices]).toEqual([film, []]);
  },
);
