import { ASSUMED_WAIT, formatDuration, type Setting, UnfitError } from '@rondocast/model';
import { type Choice, choiceFor } from './choose.js';
import type { Method } from './method.js';
import type { Needs } from './needs.js';
import { unfitReason } from './unfit.js';

export interface AutoOptions {
  readonly channels: number;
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

/** As near to instant start as leaves a channel to spare, and no more than is assumed for other protocols. */
function shortWait({ length, maxChannels, shortestSegment }: Needs): number {
  const roomy = length / Math.expm1(Math.max(0, maxChannels - 1));
  return twoDigits(Math.min(ASSUMED_WAIT, Math.max(roomy, length / 4000, shortestSegment)));
}

/** The floor on segments only saves packets, so it gives way a little before a limit does. */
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
