import {
  formatBitRate,
  formatBits,
  formatDuration,
  InputError,
  type Limits,
  type Video,
} from '@rondocast/model';
import type { Command } from 'commander';
import { notify } from '../output/print.js';
import { bitRate, buffer, type BufferValue, duration, number, positive } from './values.js';

export interface LimitFlags extends Omit<Limits, 'clientBuffer'> {
  readonly clientBuffer?: BufferValue;
}

export function addLimitFlags(command: Command): Command {
  return command
    .optionsGroup('Limits:')
    .option('--wait <duration>', 'longest wait before play starts; 0 is instant', duration)
    .option('--client-channels <n>', 'most streams that a viewer can receive at once', positive(number))
    .option('--client-buffer <amount>', 'most video that a viewer can hold, such as 15min or 500MB', buffer)
    .option('--max-channels <n>', 'most streams that the server can send at once', positive(number));
}

/** The limits with `--link`, for a command that gives that flag no meaning of its own. */
export function addLimitAndLinkFlags(command: Command): Command {
  return addLimitFlags(command).option(
    '--link <rate>',
    'most that the server can send at once, such as 100Mb/s',
    positive(bitRate),
  );
}

/** As `limitsOf`, for the flags of `addLimitAndLinkFlags`. */
export function limitsAndLinkOf(flags: LimitFlags, ...videos: Video[]): Limits {
  return { ...limitsOf(flags, ...videos), link: flags.link };
}

/** Just the limits, out of all of a command's flags. A buffer's size becomes seconds of the fastest of `videos`. */
export function limitsOf(
  { wait, clientChannels, clientBuffer, maxChannels }: LimitFlags,
  ...videos: Video[]
): Limits {
  return { wait, clientChannels, clientBuffer: bufferSeconds(clientBuffer, videos), maxChannels };
}

export function bufferSeconds(value: BufferValue | undefined, videos: readonly Video[]): number | undefined {
  if (typeof value !== 'object') return value;
  if (videos.length === 0) {
    throw new InputError(
      'this command does not know the bit rate in advance, so give --client-buffer as a duration, such as 15min',
    );
  }
  const rate = videos.reduce((most, video) => Math.max(most, video.bitsPerSecond), 0);
  notify(
    `A buffer of ${formatBits(value.bits)} holds ${formatDuration(value.bits / rate)} of video at ${formatBitRate(rate)}.`,
  );
  return value.bits / rate;
}
