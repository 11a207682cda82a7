import { ASSUMED_WAIT, formatDuration, type Setting, UnfitError } from '@rondocast/model';
import { type Choice, choiceFor } from './choose.js';
import type { Method } from './method.js';
import type { Needs } from './needs.js';
import { unfitReason } from './unfit.js';

/** The options of {@link auto}. */
export interface AutoOptions {
  /** The most channels to send at once. Default: the server's cap, or as many as help. */
  readonly channels: number;
  /** Forces the calendar method, with this many slots in the wait. Default: chosen from the limits. */
  readonly delaySlots: number;
}

/** The method for a title. Throws `UnfitError` when the limits cannot be kept. */
export function fit(setting: Setting, { channels = Infinity, delaySlots }: Partial<AutoOptions>): Method {
  const { video, limits, shortestSegment } = setting;
  const { clientChannels = Infinity, clientBuffer = Infinity } = limits;
  const maxChannels = Math.min(limits.maxChannels ?? Infinity, channels);
  const instant = {
    length: video.length,
    wait: 0,
    opening: 0,
    clientChannels,
    clientBuffer,
    maxChannels,
    shortestSegment,
    requestRate: setting.requestRate,
  };
  const mustWait = maxChannels < Infinity || clientChannels < 1 || delaySlots !== undefined;
  const needs = { ...instant, wait: limits.wait ?? (mustWait ? shortWait(instant) : 0) };
  const found = fitFloor(needs, delaySlots);
  const fitted = found ?? fitLongerWait(needs, delaySlots);
  if (!fitted || (!found && limits.wait !== undefined)) {
    throw new UnfitError(unfitReason(needs, fitted?.needs.wait, delaySlots));
  }
  if (mustWait && limits.wait === undefined) {
    setting.notify(
      `These limits rule out instant start, so auto waits ${formatDuration(fitted.needs.wait)}.`,
    );
  }
  if (fitted.needs.shortestSegment < shortestSegment) {
    setting.notify(`To keep to the limits, auto may cut segments under ${formatDuration(shortestSegment)}.`);
  }
  return fitted.cheapest();
}

const twoDigits = (seconds: number): number => Number(seconds.toPrecision(2));

/**
 * The shortest wait that leaves a channel to spare under the cap, but no longer than the wait that other
 * protocols assume.
 */
function shortWait({ length, maxChannels, shortestSegment }: Needs): number {
  const roomy = length / Math.expm1(Math.max(0, maxChannels - 1));
  return twoDigits(Math.min(ASSUMED_WAIT, Math.max(roomy, length / 4000, shortestSegment)));
}

/**
 * Tries the given shortest segment, and then a half and a quarter of it. That floor only saves packets, so it
 * is better to relax it than to break a limit.
 */
function fitFloor(given: Needs, delaySlots?: number): Choice | undefined {
  const { wait, shortestSegment } = given;
  const floor = Math.min(wait, shortestSegment);
  // With a floor above the wait, only batching fits a cap, and it sends far more.
  const first = given.maxChannels < Infinity ? floor : shortestSegment;
  for (const shortestSegment of new Set([first, floor / 2, floor / 4])) {
    const choice = choiceFor({ ...given, shortestSegment }, delaySlots);
    if (choice) return choice;
  }
  return undefined;
}

/** Doubles the wait until it fits, and then closes in on the least that does. */
function fitLongerWait(needs: Needs, delaySlots?: number): Choice | undefined {
  const { length, maxChannels } = needs;
  let short = Math.max(needs.wait, length / Math.expm1(Math.min(maxChannels, 12)));
  let best: Choice | undefined;
  while (short < 1000 * length && (!best || best.needs.wait > 1.1 * short)) {
    const wait = twoDigits(best ? Math.sqrt(short * best.needs.wait) : 2 * short);
    const found = fitFloor({ ...needs, wait }, delaySlots);
    if (found) best = found;
    else short = wait;
  }
  return best;
}
