import { formatBitRate, formatChannels, formatDuration } from './format.js';
import { TIME_TOLERANCE } from './time.js';

/** Ceilings for the viewer and the server. One that is absent is no limit. */
export interface Limits {
  /** Seconds from a request to the start of play. */
  readonly wait?: number;
  /** What one viewer receives at once, in multiples of the play rate. */
  readonly clientChannels?: number;
  /** Media seconds that one viewer holds and has not yet played. */
  readonly clientBuffer?: number;
  /** What the server sends at once, in multiples of the play rate. */
  readonly maxChannels?: number;
  /**
   * What the server sends at once, in bits a second. A protocol that counts only channels is given it as
   * `maxChannels`, at the video's mean rate.
   */
  readonly link?: number;
}

/** Seconds. Used where a wait is needed and none was given. */
export const ASSUMED_WAIT = 60;

/** The wait to design for, for a protocol that cannot do without one. It says so when it has to assume one. */
export function requiredWait(setting: { limits: Limits; notify(notice: string): void }): number {
  if (setting.limits.wait !== undefined) return setting.limits.wait;
  setting.notify(`No wait was given, so ${ASSUMED_WAIT} s is assumed.`);
  return ASSUMED_WAIT;
}

const WORDING: Record<keyof Limits, { what: string; format(value: number): string }> = {
  wait: { what: 'the wait', format: formatDuration },
  clientChannels: { what: "a viewer's bandwidth", format: formatChannels },
  clientBuffer: { what: "a viewer's buffer", format: formatDuration },
  maxChannels: { what: "the server's bandwidth", format: formatChannels },
  link: { what: "the server's bit rate", format: formatBitRate },
};

/** Why `guarantees` do not keep to `limits`, or nothing if they do. */
export function brokenLimit(guarantees: Limits, limits: Limits): string | undefined {
  for (const key of Object.keys(WORDING) as (keyof Limits)[]) {
    const limit = limits[key] ?? Infinity;
    const most = guarantees[key] ?? Infinity;
    if (most <= limit + TIME_TOLERANCE) continue;
    const wording = WORDING[key];
    return most === Infinity
      ? `cannot hold ${wording.what} to ${wording.format(limit)}`
      : `${wording.what} can reach ${wording.format(most)}, over the limit of ${wording.format(limit)}`;
  }
  return undefined;
}

/** The limits for a protocol that counts only channels, at `bitsPerSecond` each. */
export function inChannels({ link, ...limits }: Limits, bitsPerSecond: number): Limits {
  if (link === undefined) return limits;
  return { ...limits, maxChannels: Math.min(limits.maxChannels ?? Infinity, link / bitsPerSecond) };
}
