import type { DBindEnvelope, FittedEnvelope } from '@rondocast/admission';
import { slotOf, type Video } from '@rondocast/model';
import { type Command, Option } from 'commander';
import { count, duration, positive } from '../../flags/values.js';

const METHODS = ['exact', 'greedy', 'd-bind', 'frame-type'] as const;

export interface EnvelopeFlags {
  steps: number;
  method: (typeof METHODS)[number];
  delay?: number;
  smooth?: number;
}

export function addEnvelopeFlags(command: Command): Command {
  return command
    .optionsGroup('Envelope:')
    .requiredOption(
      '--steps <k>',
      'how many steps of constant bandwidth; pairs for d-bind, and windows for frame-type',
      positive(count),
    )
    .addOption(
      new Option('--method <method>', 'the least waste, the bottom-up merge, or one of two older models')
        .choices(METHODS)
        .default('exact'),
    )
    .option('--delay <duration>', 'widen each step by the time that a change of rate may take', duration)
    .option(
      '--smooth <frames>',
      'first spread each group of this many frames evenly; d-bind queues for as long',
      positive(count),
    );
}

export async function envelopeOf(
  video: Video,
  { steps, method, delay = 0, smooth }: EnvelopeFlags,
): Promise<FittedEnvelope | DBindEnvelope> {
  const [{ fitDBind, fitEnvelope, fitFrameTypes }, { smoothVideo }] = await Promise.all([
    import('@rondocast/admission'),
    import('@rondocast/multiplex'),
  ]);
  if (method === 'd-bind') return fitDBind(video, { pairs: steps, queueFrames: smooth });
  // `slotOf` rounds down with a tolerance, so negating the delay rounds it up to whole frames.
  const delayFrames = Math.abs(slotOf(-delay, 1 / (video.frames?.fps ?? 1)));
  const covered = smooth ? smoothVideo(video, smooth) : video;
  if (method === 'frame-type') return fitFrameTypes(covered, { windows: steps, delayFrames });
  return fitEnvelope(covered, { steps, method, delayFrames });
}
