import type { Action } from '@rondocast/model';
import { NumberList } from '@rondocast/text';

/** What the viewers of a log did, as parallel arrays. `logDemand` turns them into arrivals. */
export interface LogViewings {
  /** For each request, the media second at which it starts to play. */
  readonly from: Float64Array;
  /** For each request, its line in the file. */
  readonly lines: Uint32Array;
  /** Request `n` has the actions from `firstAction[n]` up to `firstAction[n + 1]`. */
  readonly firstAction: Uint32Array;
  /** On the clock of the log's `times`. */
  readonly actionTimes: Float64Array;
  /** The media second to play from, or −1 for a pause and −2 for a stop. */
  readonly actionPositions: Float64Array;
  /** For each action, its line in the file, or 0 if its position was worked out and not written. */
  readonly actionLines: Uint32Array;
  /** Whether a row that turns out to lie outside its video is skipped, as damaged rows were. */
  readonly skipBadRows: boolean;
}

/** These stand in for a position, so that millions of actions need no object each. */
export const PAUSE = -1;
export const STOP = -2;

export function actionOf(time: number, position: number): Action {
  return position >= 0
    ? { time, kind: 'play', position }
    : { time, kind: position === STOP ? 'stop' : 'pause' };
}

/** Viewings as they are read, numbered from 0 like their requests. Each one's actions come in time order. */
export class ViewingList {
  readonly #from = new NumberList();
  readonly #lines = new NumberList();
  readonly #actions = {
    viewings: new NumberList(),
    times: new NumberList(),
    positions: new NumberList(),
    lines: new NumberList(),
  };

  start(from: number, line: number): void {
    this.#from.push(from);
    this.#lines.push(line);
  }

  act(viewing: number, time: number, position: number, line: number): void {
    this.#actions.viewings.push(viewing);
    this.#actions.times.push(time);
    this.#actions.positions.push(position);
    this.#actions.lines.push(line);
  }

  /** `order` lists the viewings' numbers in the order that their requests have in the log. */
  sorted(order: Uint32Array): Omit<LogViewings, 'skipBadRows'> {
    const [from, lines] = [this.#from.drain(), this.#lines.drain()];
    const [viewings, times, positions, actionLines] = Object.values(this.#actions).map((list) =>
      list.drain(),
    );
    const counts = new Uint32Array(order.length);
    for (const viewing of viewings) counts[viewing]++;
    const firstAction = new Uint32Array(order.length + 1);
    const nextPlace = new Uint32Array(order.length);
    order.forEach((viewing, at) => {
      nextPlace[viewing] = firstAction[at];
      firstAction[at + 1] = firstAction[at] + counts[viewing];
    });
    const actionOrder = new Uint32Array(viewings.length);
    viewings.forEach((viewing, action) => (actionOrder[nextPlace[viewing]++] = action));
    return {
      from: from.map((_, at) => from[order[at]]),
      lines: order.map((viewing) => lines[viewing]),
      firstAction,
      actionTimes: times.map((_, at) => times[actionOrder[at]]),
      actionPositions: positions.map((_, at) => positions[actionOrder[at]]),
      actionLines: actionOrder.map((action) => actionLines[action]),
    };
  }
}
