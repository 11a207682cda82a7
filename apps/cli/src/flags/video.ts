import { constantRateVideo, firstFrames, InputError, type Video } from '@rondocast/model';
import { describeVideo } from '@rondocast/presentation/labels';
import { type Command, Option } from 'commander';
import { notify } from '../output/print.js';
import { bitRate, count, duration, number, positive } from './values.js';

export interface ReadFlags {
  frames?: number;
  fps?: number;
  unit?: 'bits' | 'bytes';
  rendition?: number;
  skipBadRows?: boolean;
}

export interface VideoFlags extends ReadFlags {
  length?: number;
  bitrate?: number;
}

export const VIDEO_ARGUMENT =
  'a frame-size trace, an MP4 or TS file, or an HLS playlist or folder; - is standard input';

/** The flags that say how to read a video file. */
export function addReadFlags(command: Command): Command {
  return command
    .optionsGroup('Video:')
    .option('--frames <n>', 'use at most the first n frames', positive(count))
    .option('--fps <rate>', 'frames a second, in place of what was detected', positive(number))
    .addOption(
      new Option('--unit <unit>', "of a trace's sizes, in place of what was detected").choices([
        'bits',
        'bytes',
      ]),
    )
    .option('--rendition <n>', 'which of several bit rates, from 1 (default: the highest)', positive(count))
    .option('--skip-bad-rows', 'skip and count damaged rows of a trace or log');
}

/** The flags of `addReadFlags`, and those that describe a constant-rate video in place of a file. */
export function addVideoFlags(command: Command): Command {
  return addReadFlags(command)
    .option('--length <duration>', 'a constant-rate video instead of a file, such as 2h', positive(duration))
    .option('--bitrate <rate>', 'its rate (default: 4Mb/s)', positive(bitRate));
}

/** Reads a video file and prints what was assumed about it. */
export async function readVideo(
  path: string,
  { frames, fps, unit, rendition, skipBadRows }: ReadFlags,
): Promise<{ video: Video; format: string }> {
  const { readVideoFile } = await import('@rondocast/media/node');
  const read = await readVideoFile(path, { frames, fps, unit, rendition, skipBadRows });
  notify(...read.notices);
  return read;
}

/** The file, the constant-rate video or the synthetic film, whichever the user asked for, and a line about it. */
export async function chooseVideo(
  path: string | undefined,
  flags: VideoFlags,
): Promise<{ video: Video; label: string }> {
  const labelled = (name: string, video: Video): { video: Video; label: string } => ({
    video,
    label: describeVideo(name, video),
  });
  if (flags.length !== undefined) {
    if (path !== undefined) throw new InputError('give a video file or --length, not both');
    const stray = (['frames', 'fps', 'unit', 'rendition'] as const).find((flag) => flags[flag] !== undefined);
    if (stray) throw new InputError(`--${stray} is for a video file, and does not go with --length`);
    return labelled('constant rate', constantRateVideo(flags.length, flags.bitrate));
  }
  if (flags.bitrate !== undefined) throw new InputError('--bitrate goes with --length');
  if (path !== undefined)
    return labelled(path === '-' ? 'standard input' : path, (await readVideo(path, flags)).video);
  const { syntheticFilm } = await import('@rondocast/trace');
  notify('No video was given, so a synthetic film is used.');
  return labelled('synthetic film', firstFrames(syntheticFilm({ fps: flags.fps }), flags.frames ?? Infinity));
}

/** The videos that were named, or the one that stands in when none was. */
export async function chooseVideos(
  paths: readonly string[],
  flags: VideoFlags,
): Promise<{ video: Video; label: string }[]> {
  const chosen = [];
  for (const path of paths.length > 0 ? paths : [undefined]) chosen.push(await chooseVideo(path, flags));
  return chosen;
}
