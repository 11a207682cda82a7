import {
  InputError,
  type Limits,
  parseBitRate,
  parseCount,
  parseDuration,
  parseNumber,
  parseRequestRate,
} from '@rondocast/model';
import type { SettingValues } from './settings.js';

export interface Quantity {
  readonly label: string;
  readonly parse: (text: string) => number;
  /** What leaving it empty means. */
  readonly placeholder?: string;
  /** The positions of its slider, lowest first. If the last is empty, it stands for no limit. */
  readonly stops?: readonly string[];
}

const positive =
  (parse: Quantity['parse']) =>
  (text: string): number => {
    const value = parse(text);
    if (value <= 0) throw new InputError('must be above 0');
    return value;
  };

const stops = (list: string): string[] => list.split(' ').map((stop) => (stop === 'none' ? '' : stop));
const channels = positive(parseNumber);

/** Each is named after its flag, and is read as the command line reads it. */
export const QUANTITIES = {
  length: { label: 'Length', parse: positive(parseDuration) },
  bitrate: { label: 'Bit rate', parse: positive(parseBitRate), placeholder: '4Mb/s' },
  frames: { label: 'First frames only', parse: positive(parseCount), placeholder: 'all' },
  fps: { label: 'Frames a second', parse: positive(parseNumber), placeholder: 'detect' },
  rate: {
    label: 'Request rate',
    parse: positive(parseRequestRate),
    stops: stops('1/h 2/h 5/h 10/h 20/h 30/h 60/h 100/h 200/h 300/h 500/h 1000/h'),
  },
  for: { label: 'Run for', parse: positive(parseDuration), placeholder: 'enough' },
  seed: { label: 'Seed', parse: parseCount, placeholder: '1' },
  wait: {
    label: 'Longest wait',
    parse: parseDuration,
    stops: stops('0s 2s 5s 10s 15s 30s 60s 2min 3min 5min 10min 15min'),
  },
  'client-channels': {
    label: "Viewer's streams",
    parse: channels,
    placeholder: 'no limit',
    stops: stops('1 2 3 4 5 6 8 none'),
  },
  'client-buffer': {
    label: "Viewer's buffer",
    parse: parseDuration,
    placeholder: 'no limit',
    stops: stops('0s 1min 2min 5min 10min 15min 30min 1h none'),
  },
  'max-channels': {
    label: "Server's streams",
    parse: channels,
    placeholder: 'no limit',
    stops: stops('2 3 4 5 6 7 8 10 12 16 24 32 none'),
  },
  steps: {
    label: 'Steps, k',
    parse: positive(parseCount),
    stops: stops('1 2 3 5 7 10 15 20 30 50 70 100 200'),
  },
  channels: { label: 'Channels', parse: positive(parseCount), stops: stops('2 3 4 5 6 7 8 9 10') },
} as const satisfies Record<string, Quantity>;

export type QuantityName = keyof typeof QUANTITIES;

export const LIMITS = ['wait', 'client-channels', 'client-buffer', 'max-channels'] as const;

/** Throws an `InputError` that names the field. */
export function read(values: SettingValues, name: QuantityName): number | undefined {
  const text = values[name];
  try {
    return text === undefined ? undefined : QUANTITIES[name].parse(text);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${QUANTITIES[name].label}: ${error.reason}`) : error;
  }
}

export function readLimits(values: SettingValues): Limits {
  const [wait, clientChannels, clientBuffer, maxChannels] = LIMITS.map((name) => read(values, name));
  return { wait, clientChannels, clientBuffer, maxChannels };
}
