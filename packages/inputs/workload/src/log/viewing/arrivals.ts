import { type Action, type Arrival, InputError } from '@rondocast/model';
import type { RequestLog } from '../read-request-log.js';
import { actionOf, type LogViewings } from './viewing-list.js';

/** Seconds, to as many places as a log has. */
const show = (seconds: number): string => `${Number(seconds.toFixed(3))} s`;

/**
 * Checks that `requests` play only from within their videos. Returns those that start there, and a notice if rows
 * were skipped. A position is known to be impossible only here, since a log does not give its videos' lengths.
 */
export function withinVideos(
  { file }: RequestLog,
  viewings: LogViewings,
  requests: Uint32Array,
  lengthOf: (request: number) => number,
): { requests: Uint32Array; notices: string[] } {
  const { from, lines, firstAction, actionPositions, actionLines } = viewings;
  let count = 0;
  let first = { line: Infinity, reason: '' };
  const check = (position: number, length: number, line: number): boolean => {
    if (position <= length || line === 0) return true;
    count++;
    if (line < first.line) {
      first = {
        line,
        reason: `the position ${show(position)} is past the end of the video, at ${show(length)}`,
      };
    }
    return false;
  };
  const sound = requests.filter((request) => {
    const length = lengthOf(request);
    for (let action = firstAction[request]; action < firstAction[request + 1]; action++) {
      check(actionPositions[action], length, actionLines[action]);
    }
    return check(from[request], length, lines[request]);
  });
  if (count === 0) return { requests, notices: [] };
  const { line, reason } = first;
  if (!viewings.skipBadRows)
    throw new InputError(`${reason} (--skip-bad-rows skips such rows)`, { file, line });
  const which = count === 1 ? '1 impossible row, on' : `${count} impossible rows, the first on`;
  return { requests: sound, notices: [`Skipped ${which} line ${line}: ${reason}.`] };
}

/** What the viewer of one request did. `clock` turns the log's times into those of the demand. */
export function viewingOf(
  { from, firstAction, actionTimes, actionPositions }: LogViewings,
  request: number,
  length: number,
  clock: (time: number) => number,
): Pick<Arrival, 'from' | 'actions'> {
  const actions: Action[] = [];
  for (let action = firstAction[request]; action < firstAction[request + 1]; action++) {
    const position = actionPositions[action];
    if (position <= length) actions.push(actionOf(clock(actionTimes[action]), position));
  }
  return { from: from[request], actions };
}
