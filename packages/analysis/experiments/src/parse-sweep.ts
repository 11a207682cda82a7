import { dirname, isAbsolute, join } from 'node:path';
import {
  constantRateVideo,
  formatBitRate,
  formatDuration,
  InputError,
  option,
  type Protocol,
} from '@rondocast/model';
import { type Entry, parseSettings, VALUES } from '@rondocast/settings';
import { findProtocol, protocols as builtIn } from '@rondocast/registry';
import { combinations, MOST_RUNS, readAxis, TOO_MANY_RUNS } from './axis.js';
import type { Point, Sweep } from './sweep.js';

/** How `parseSweep` finds what a sweep names. */
export interface SweepOptions {
  /** The name to give in errors. The paths of videos are relative to it. */
  readonly file?: string;
  /** Default: the built-in ones. */
  readonly protocols?: readonly Protocol[];
  /** Receives a sentence for each assumption that was made in reading a video. */
  onNotice?(notice: string): void;
}

const LIMITS = {
  wait: VALUES.duration,
  clientChannels: VALUES.channels,
  clientBuffer: VALUES.duration,
  maxChannels: VALUES.channels,
};
const LIMIT_KEYS = Object.keys(LIMITS) as (keyof typeof LIMITS)[];
const KEYS = ['videos', 'length', 'bitrate', 'protocols', 'rates', 'seeds', 'for', 'limits'] as const;
const ALIASES = { video: 'videos', protocol: 'protocols', rate: 'rates', duration: 'for' } as const;

/** Reads a sweep from JSON or YAML, with the videos that it names. Throws `InputError` with the line. */
export async function parseSweep(text: string, options: SweepOptions = {}): Promise<Sweep> {
  const root = parseSettings(text, options.file);
  const fields = root.fields([...KEYS, ...LIMIT_KEYS, 'habits', 'shortestSegment', 'verify'], ALIASES);
  if (!fields.protocols) throw root.error('a sweep needs "protocols", a list of names');
  if (!fields.rates) throw root.error('a sweep needs "rates", such as [10/h, 100/h]');
  const variants = fields.protocols
    .list()
    .flatMap((entry) => readProtocol(entry, options.protocols ?? builtIn));
  const rates = readAxis(fields.rates, VALUES.aboveZero(VALUES.requestRate));
  const given = { ...fields, ...fields.limits?.fields(LIMIT_KEYS) };
  const limitSets = combinations(
    LIMIT_KEYS.flatMap((key) => (given[key] ? [[key, readAxis(given[key], LIMITS[key])] as const] : [])),
    root,
  );
  const settings = {
    seeds: readSeeds(fields.seeds),
    duration: fields.for?.read(VALUES.length),
    shortestSegment: fields.shortestSegment?.read(VALUES.duration),
    habits: fields.habits?.read(option.choice('', ['whole', 'typical'])),
    verify: fields.verify?.read(option.choice('', ['all', 'sample'])),
  };

  const videos = constantRateVideos(fields, root);
  for (const entry of fields.videos?.list() ?? []) videos.push(...(await readVideos(entry, options)));
  if (videos.length === 0) throw root.error('a sweep needs "videos", or a "length" such as 2h');
  const runs = videos.length * limitSets.length * rates.length * variants.length * settings.seeds.length;
  if (runs > MOST_RUNS) throw root.error(TOO_MANY_RUNS);
  const distinct = [...new Map(variants.map((variant) => [JSON.stringify(variant), variant])).values()];
  const points = videos.flatMap((_, video) =>
    limitSets.flatMap((limits) =>
      rates.flatMap((requestRate) => distinct.map((variant) => ({ video, ...variant, limits, requestRate }))),
    ),
  );
  return { videos, points, ...settings };
}

/** A number is a count of seeds, from 1. */
function readSeeds(entry?: Entry): number[] {
  if (!entry) return [1];
  if (typeof entry.value === 'object') return readAxis(entry, VALUES.count);
  const count = entry.read(VALUES.aboveZero(VALUES.count));
  if (count > MOST_RUNS) throw entry.error(TOO_MANY_RUNS);
  return Array.from({ length: count }, (_, index) => index + 1);
}

/** A name, or `{ name, options }` where each option is an axis. */
function readProtocol(entry: Entry, known: readonly Protocol[]): Pick<Point, 'protocol' | 'options'>[] {
  const { name, options } = entry.isRecord
    ? entry.fields(['name', 'options'], { protocol: 'name' })
    : { name: entry, options: undefined };
  if (!name) throw entry.error('each needs a name');
  const protocol = name.within(() => findProtocol(name.text(), known));
  const fields = options?.fields(Object.keys(protocol.options)) ?? {};
  const axes = Object.entries(protocol.options).flatMap(([key, kind]) =>
    fields[key] ? [[key, readAxis(fields[key], kind)] as const] : [],
  );
  return combinations(axes, entry).map((chosen) => ({ protocol: protocol.name, options: chosen }));
}

type Videos = Sweep['videos'][number][];

function constantRateVideos({ length, bitrate }: { length?: Entry; bitrate?: Entry }, at: Entry): Videos {
  if (bitrate && !length) throw bitrate.error('goes with a length');
  if (!length) return [];
  const rates = bitrate ? readAxis(bitrate, VALUES.bitRate) : [undefined];
  const lengths = readAxis(length, VALUES.length);
  if (lengths.length * rates.length > MOST_RUNS) throw at.error(TOO_MANY_RUNS);
  return lengths
    .flatMap((seconds) => rates.map((rate) => constantRateVideo(seconds, rate)))
    .map((video) => ({
      name: `${formatDuration(video.length)} at ${formatBitRate(video.bitsPerSecond)}`,
      video,
    }));
}

async function readVideos(entry: Entry, options: SweepOptions): Promise<Videos> {
  const fields: Partial<Record<string, Entry>> = entry.isRecord
    ? entry.fields(['file', 'frames', 'fps', 'unit', 'length', 'bitrate'], { path: 'file' })
    : { file: entry };
  if (!fields.file === !fields.length) throw entry.error('each needs either a file or a length');
  const stray = fields.file ? fields.bitrate : (fields.frames ?? fields.fps ?? fields.unit);
  if (stray) throw stray.error(`does not go with a ${fields.file ? 'file' : 'length'}`);
  if (!fields.file) return constantRateVideos(fields, entry);

  const name = fields.file.text();
  const how = {
    frames: fields.frames?.read(option.count('')),
    fps: fields.fps?.read(VALUES.aboveZero(VALUES.number)),
    unit: fields.unit?.read(option.choice('', ['bits', 'bytes'])),
  };
  const { readVideoFile } = await import('@rondocast/media/node');
  const path = isAbsolute(name) ? name : join(dirname(options.file ?? '.'), name);
  try {
    const { video, notices } = await readVideoFile(path, how);
    for (const notice of notices) options.onNotice?.(`${name}: ${notice}`);
    return [{ name: how.frames ? `${name}, ${how.frames} frames` : name, video }];
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, entry.location, error.code) : error;
  }
}
