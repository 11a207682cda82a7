import { createRandom } from '@rondocast/core';
import { INPUT_LIMITS, InputError, variableRateVideo, type Video } from '@rondocast/model';

/** The length, rates and seed of a {@link syntheticFilm}. */
export interface FilmOptions {
  /** Default one hour's worth. */
  readonly frames?: number;
  /** Default 25. */
  readonly fps?: number;
  /** The mean rate. Default 4 Mb/s. */
  readonly bitsPerSecond?: number;
  /** Default 1. */
  readonly seed?: number;
}

const GOP = 'IPBBPBBPBBPB';
const MEAN_SCENE_SECONDS = 6;
/** How much of one scene's character the next one keeps. This gives the film calm and busy stretches. */
const SCENE_MEMORY = 0.85;

/**
 * A generated variable-rate film, in coding order with a key frame every 12. Each scene has its own detail,
 * which sets the size of every frame, and its own motion, which sets how little prediction saves.
 */
export function syntheticFilm(options: FilmOptions = {}): Video {
  const { fps = 25, frames = Math.ceil(3600 * fps), bitsPerSecond = 4e6, seed = 1 } = options;
  for (const [name, value] of Object.entries({ fps, bitsPerSecond })) {
    if (!(value > 0 && value < Infinity)) throw new InputError(`${name} must be above 0, not ${value}`);
  }
  if (!(Number.isInteger(frames) && frames >= 1 && frames <= INPUT_LIMITS.frames)) {
    throw new InputError(`frames must be a whole number from 1 to 5 million, not ${frames}`);
  }
  const random = createRandom(seed);
  const drift = (level: number): number =>
    SCENE_MEMORY * level + Math.sqrt(1 - SCENE_MEMORY ** 2) * random.normal();
  const weights = new Float64Array(frames);
  let detail = random.normal();
  let motion = random.normal();
  let sceneEnd = 0;
  for (let frame = 0; frame < frames; frame++) {
    const type = GOP[frame % GOP.length];
    // Nothing predicts the first picture of a scene, so it costs almost as much as a key frame.
    const cut = frame >= sceneEnd && type !== 'B';
    if (cut) {
      [detail, motion] = [drift(detail), drift(motion)];
      sceneEnd = frame + fps * (1 + random.exponential(1 / (MEAN_SCENE_SECONDS - 1)));
    }
    const predicted = cut ? 0.9 : 1 / (1 + Math.exp(0.5 - 0.5 * motion));
    const share = type === 'I' ? 1 : type === 'P' ? predicted : predicted / 2;
    weights[frame] = share * Math.exp(0.35 * detail + (type === 'I' ? 0.04 : 0.15) * random.normal());
  }
  const bytesPerWeight = (bitsPerSecond * frames) / fps / 8 / weights.reduce((sum, weight) => sum + weight);
  return variableRateVideo(
    weights.map((weight) => 8 * Math.max(1, Math.round(weight * bytesPerWeight))),
    fps,
    weights.map((_, frame) => Number(frame % GOP.length === 0)),
  );
}
