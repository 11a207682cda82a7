import { formatChannels, formatDuration, lowerBoundChannels } from '@rondocast/model';
import type { Needs } from './needs.js';

/** No protocol at all could keep to `needs`, so there is no point in searching. */
export function isHopeless(needs: Needs): boolean {
  return isTooSlow(needs) || lowerBoundChannels(needs.length, needs.wait, Infinity) > needs.maxChannels;
}

function isTooSlow({ length, wait, clientChannels, clientBuffer, maxChannels }: Needs): boolean {
  const speed = Math.min(clientChannels, maxChannels);
  return speed < 1 && Math.min(speed * wait, clientBuffer) < (1 - speed) * length;
}

/** Says why no strategy keeps to `needs`. `leastWait` is a wait that would do, if there is one. */
export function unfitReason(needs: Needs, leastWait?: number, delaySlots?: number): string {
  const remedy = leastWait === undefined ? '' : `; a wait of ${formatDuration(leastWait)} would fit`;
  return cause(needs, delaySlots) + remedy;
}

function cause(needs: Needs, delaySlots?: number): string {
  const { length, wait, clientChannels, clientBuffer, maxChannels, shortestSegment } = needs;
  if (isTooSlow(needs)) {
    return `on ${formatChannels(Math.min(clientChannels, maxChannels))}, a viewer cannot receive enough ahead of play`;
  }
  const cap = `the cap of ${formatChannels(maxChannels)}`;
  if (wait === 0 && maxChannels < Infinity)
    return `with instant start every request needs a stream, so a crowd would break ${cap}`;
  const least = lowerBoundChannels(length, wait, Infinity);
  const waiting = `a wait of ${formatDuration(wait)}`;
  if (least > maxChannels)
    return `${waiting} takes at least ${formatChannels(least)} under heavy demand, over ${cap}`;
  const others = [
    delaySlots !== undefined && `a calendar of ${delaySlots} slots in the wait`,
    clientChannels < Infinity && `viewers on ${formatChannels(clientChannels)}`,
    clientBuffer < length && `a buffer of ${formatDuration(clientBuffer)}`,
    shortestSegment > 0 && `segments of ${formatDuration(shortestSegment)} or more`,
    maxChannels < Infinity && cap,
  ].filter(Boolean);
  return `found no schedule for ${waiting} with ${others.join(' and ')}`;
}
