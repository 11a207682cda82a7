import { slotOf, type Video } from '@rondocast/model';
import { smoothVideo } from '@rondocast/multiplex';
import { type DBindEnvelope, fitDBind } from './d-bind.js';
import { fitEnvelope, type FittedEnvelope } from './fit-envelope.js';
import { fitFrameTypes } from './frame-types.js';

/** Which envelope {@link envelopeOf} fits. */
export interface EnvelopeChoice {
  /** The least waste, the thesis's bottom-up merge, or one of two older models. */
  readonly method: 'exact' | 'greedy' | 'd-bind' | 'frame-type';
  /** The number of steps, from 1. It counts pairs for `d-bind`, and windows for `frame-type`. */
  readonly steps: number;
  /** Seconds that a change of rate may take, rounded up to whole frames. `d-bind` does not use it. Default 0. */
  readonly delay?: number;
  /** First spread each group of this many frames evenly. `d-bind` queues for as many frames instead. */
  readonly smooth?: number;
}

/** Fits an envelope by any of the methods, from one set of options, so that they can be compared. */
export function envelopeOf(
  video: Video,
  { steps, method, delay = 0, smooth }: EnvelopeChoice,
): FittedEnvelope | DBindEnvelope {
  if (method === 'd-bind') return fitDBind(video, { pairs: steps, queueFrames: smooth });
  // `slotOf` rounds down with a tolerance, so negating the delay rounds it up to whole frames.
  const delayFrames = Math.abs(slotOf(-delay, 1 / (video.frames?.fps ?? 1)));
  const covered = smooth ? smoothVideo(video, smooth) : video;
  if (method === 'frame-type') return fitFrameTypes(covered, { windows: steps, delayFrames });
  return fitEnvelope(covered, { steps, method, delayFrames });
}
