import { createRandom } from '@rondocast/core';
import { constantRateVideo, type PlanRequest, variableRateVideo, type Video } from '@rondocast/model';

/** A synthetic clip with key frames, a few empty frames and a spike. */
function burstyVideo(frameCount: number): Video {
  const random = createRandom(7);
  const keys = Array.from({ length: frameCount }, (_, frame) => (frame % 12 === 0 ? 1 : 0));
  const bits = keys.map((key, frame) => {
    if (frame % 101 === 50) return 0;
    return 8 * (frame === 444 ? 90_000 : (key ? 12_000 : 500) + random.below(4000));
  });
  return variableRateVideo(bits, 25, keys);
}

const film = constantRateVideo(1800);

/** What every protocol is tried on. It may refuse any of these as unfit, but not all. */
export const SETTINGS: Readonly<Record<string, PlanRequest>> = {
  'a wait': { video: film, limits: { wait: 60 }, requestRate: 0.02 },
  'no limits': { video: constantRateVideo(1000.3) },
  'instant start': { video: film, limits: { wait: 0 }, requestRate: 0.02 },
  'a wait longer than the video': { video: constantRateVideo(40), limits: { wait: 100 } },
  'variable-rate video': { video: burstyVideo(1499), limits: { wait: 2.5 } },
  'a floor on segments': { video: constantRateVideo(36), limits: { wait: 4 }, shortestSegment: 0.5 },
  'viewers on one channel': { video: film, limits: { wait: 200, clientChannels: 1 } },
  'viewers on two channels': { video: film, limits: { wait: 45, clientChannels: 2 }, requestRate: 0.05 },
  'a small buffer': { video: film, limits: { wait: 90, clientBuffer: 400 }, requestRate: 0.01 },
  'a capped server': { video: film, limits: { wait: 100, maxChannels: 5 }, requestRate: 0.02 },
  'every limit': { video: film, limits: { wait: 120, clientChannels: 3, clientBuffer: 900, maxChannels: 8 } },
};
