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
