import { durationReader, NumberList, quote, type Row, type Table, type TextFile } from '@rondocast/text';
import { type Collector, idOf } from '../collector.js';
import { type RequestList, titleKey } from '../request-list.js';
import { type ActionColumns, type ActionWord, readAction } from './columns.js';
import { PAUSE, STOP } from './viewing-list.js';

/** Like `PAUSE` and `STOP`, these stand in for a position until the rows are in order. */
const WHOLE_VIEWING = -3;
const PLAY_ON = -4;
const MOST_KNOWN_WORDS = 1000;

/** A viewing that has not stopped. It plays, or has paused, at `position` since `time`. */
interface OpenViewing {
  readonly request: number;
  time: number;
  position: number;
  paused: boolean;
}

/** Gathers a row for each thing that a viewer did, and makes a request of each viewing. */
export class ActionCollector implements Collector {
  readonly #file: TextFile;
  readonly #requests: RequestList;
  readonly #columns: ActionColumns & { readonly title?: number };
  readonly #readPosition?: (cell: string) => number;
  /** In JSON, a record with only a time and a title is a viewing from start to end, as older servers logged it. */
  readonly #allowsWholeViewings: boolean;
  readonly #words = new Map<string, ActionWord | undefined>();
  readonly #viewerIds = new Map<string, number>();
  readonly #titleIds = new Map([['', 0]]);
  readonly #titleNames = [''];
  readonly #rows = Array.from({ length: 5 }, () => new NumberList());

  constructor(
    file: TextFile,
    table: Table,
    columns: ActionColumns & { title?: number },
    requests: RequestList,
  ) {
    this.#file = file;
    this.#requests = requests;
    this.#columns = columns;
    this.#allowsWholeViewings = table.separator === undefined;
    if (columns.position !== undefined) this.#readPosition = durationReader(file, table, columns.position);
    else file.notify('The log has no positions, so each viewing is taken to start at the beginning.');
  }

  add(time: number, { line, cells }: Row): string | undefined {
    const at = (column = -1): string => cells[column] ?? '';
    const { viewer, action, position, title } = this.#columns;
    const whole = this.#allowsWholeViewings && at(viewer) + at(action) + at(position) === '';
    if (!whole && at(viewer) === '') return 'the viewer is missing';
    const target = whole ? WHOLE_VIEWING : this.#targetOf(at(action), at(position));
    if (typeof target === 'string') return target;
    const titleId = this.#titleIds.get(at(title)) ?? idOf(this.#titleIds, titleKey(at(title)));
    this.#titleNames[titleId] ??= at(title);
    const values = [time, idOf(this.#viewerIds, titleKey(at(viewer))), titleId, target, line];
    values.forEach((value, index) => this.#rows[index].push(value));
    return undefined;
  }

  finish(): void {
    const [times, viewers, titles, targets, lines] = this.#rows.map((list) => list.drain());
    // Rows of one instant keep the file's order, which is backwards in an export that puts the newest first.
    const newestFirst =
      times[0] > times[times.length - 1] && times.every((time, at) => !(time > times[at - 1]));
    const order = Uint32Array.from(times.keys()).sort(
      (a, b) => times[a] - times[b] || (newestFirst ? b - a : a - b),
    );
    const open = new Map<string, OpenViewing>();
    const latestTitles = new Uint32Array(this.#viewerIds.size);
    const strayLines: number[] = [];
    for (const row of order) {
      const [time, viewer, target, line] = [times[row], viewers[row], targets[row], lines[row]];
      if (target === WHOLE_VIEWING) {
        this.#requests.start(time, this.#titleNames[titles[row]], 0, line);
        continue;
      }
      // Some players name the title only when they start it.
      const title = titles[row] || latestTitles[viewer];
      const key = `${viewer} ${title}`;
      const viewing = open.get(key);
      if (viewing && !(target === PLAY_ON && !viewing.paused)) {
        this.#act(viewing, time, target, line);
        if (target === STOP) open.delete(key);
      } else if (target === PAUSE || target === STOP) {
        strayLines.push(line);
      } else {
        const position = Math.max(target, 0);
        const request = this.#requests.start(time, this.#titleNames[title], position, line);
        open.set(key, { request, time, position, paused: false });
        latestTitles[viewer] = title;
      }
    }
    if (strayLines.length === 0) return;
    const which =
      strayLines.length === 1 ? '1 pause or stop, on' : `${strayLines.length} pauses or stops, the first on`;
    this.#file.notify(`Ignored ${which} line ${strayLines[0]}, since the viewer had no viewing open.`);
  }

  #act(viewing: OpenViewing, time: number, target: number, line: number): void {
    const reached = viewing.position + (viewing.paused ? 0 : time - viewing.time);
    const position = target === PLAY_ON ? reached : target;
    // Line 0 marks a position that was worked out and not written, so that it is never reported as past the
    // end of the video.
    this.#requests.act(viewing.request, time, position, target === PLAY_ON ? 0 : line);
    Object.assign(viewing, { time, position: position >= 0 ? position : reached, paused: position < 0 });
  }

  /** The position to play from, a code that stands in for one, or what is wrong with the row. */
  #targetOf(action: string, position: string): number | string {
    const word = this.#words.get(action) ?? readAction(action);
    if (this.#words.size < MOST_KNOWN_WORDS) this.#words.set(action, word);
    if (action === '') return 'the action is missing';
    if (!word) return `${quote(action)} is not an action; use play, seek, resume, pause or stop`;
    if (word === 'pause') return PAUSE;
    if (word === 'stop') return STOP;
    if (!this.#readPosition && word !== 'seek') return PLAY_ON;
    if (!this.#readPosition || position === '') return `${quote(action)} needs a position to play from`;
    const seconds = this.#readPosition(position);
    return seconds >= 0 ? seconds : `${quote(position)} is not a position in the video`;
  }
}
