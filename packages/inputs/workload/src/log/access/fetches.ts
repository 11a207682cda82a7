import { NumberList, type Row, type TextFile } from '@rondocast/text';
import { type Collector, idOf } from '../collector.js';
import type { FetchColumns } from '../columns.js';
import type { RequestList } from '../request-list.js';
import { STOP } from '../viewing/viewing-list.js';
import { belongsTo, classifyPath, type Resource } from './resource.js';

/** Seconds of silence after which a fetch starts a new viewing. A paused player resumes with a segment. */
const SILENCE = { playlist: 300, page: 300, segment: 1800, file: 1800 };
/** Videos that one viewer is followed through at once. */
const MOST_OPEN = 8;
/** Seconds. A longer gap before the last segment was a pause, and not the length of a segment. */
const LONGEST_SEGMENT = 10;

interface Viewing {
  readonly entry: Resource;
  readonly startTime: number;
  lastTime: number;
  /** The times of the last two segments that were fetched at different instants. */
  segmentTimes: [previous?: number, last?: number];
}

/** Gathers a web server's fetches, and makes one request of all that one viewer fetched to watch one video. */
export class FetchCollector implements Collector {
  readonly #file: TextFile;
  readonly #requests: RequestList;
  readonly #timeWatched: boolean;
  readonly #columns: FetchColumns;
  readonly #viewerIds = new Map<string, number>();
  readonly #resourceIds = new Map<string, number>();
  readonly #resources: Resource[] = [];
  readonly #fetches = { times: new NumberList(), viewers: new NumberList(), resources: new NumberList() };
  #rows = 0;

  constructor(file: TextFile, columns: FetchColumns, requests: RequestList, timeWatched: boolean) {
    this.#file = file;
    this.#requests = requests;
    this.#timeWatched = timeWatched;
    this.#columns = columns;
  }

  add(time: number, { cells }: Row): undefined {
    this.#rows++;
    const at = (column?: number): string => (column === undefined ? '' : (cells[column] ?? ''));
    const { path, method, status, viewer } = this.#columns;
    const requestLine = /^([A-Z]+) (\S+)/.exec(at(path));
    if (!/^(?:GET)?$/i.test(requestLine?.[1] ?? at(method)) || !/^(?:2\d\d|304|)$/.test(at(status))) return;
    const resource = classifyPath(requestLine?.[2] ?? at(path));
    if (!resource) return;
    const resourceId = idOf(this.#resourceIds, `${resource.kind} ${resource.folder} ${resource.title}`);
    this.#resources[resourceId] ??= resource;
    this.#fetches.times.push(time);
    this.#fetches.viewers.push(idOf(this.#viewerIds, viewer.map(at).join('\n')));
    this.#fetches.resources.push(resourceId);
  }

  finish(): void {
    const [file, requests] = [this.#file, this.#requests];
    const [times, viewers, resources] = Object.values(this.#fetches).map((list) => list.drain());
    const resourceOf = (fetch: number): Resource => this.#resources[resources[fetch]];
    const onlyPages = this.#resources.every(({ kind }) => kind === 'page');
    // Logs have whole seconds, within which a playlist comes before what it lists.
    const rank = this.#resources.map(({ kind, title }) => (kind === 'playlist' ? 0 : 1e4) + title.length);
    const order = Uint32Array.from(times.keys())
      .filter((fetch) => onlyPages || resourceOf(fetch).kind !== 'page')
      .sort(
        (a, b) => viewers[a] - viewers[b] || times[a] - times[b] || rank[resources[a]] - rank[resources[b]],
      );
    if (order.length === 0) throw file.error('the log has no successful fetch of a video');
    const open: Viewing[] = [];
    order.forEach((fetch, at) => {
      if (viewers[fetch] !== viewers[order[at - 1]])
        open.splice(0).forEach((viewing) => this.#close(viewing));
      const resource = resourceOf(fetch);
      const recent = open.filter(({ lastTime }) => times[fetch] - lastTime <= SILENCE[resource.kind]);
      // Some packagers number their segments as plain MP4 files.
      const asSegment = resource.kind === 'file' && /\d\.\w+$/.test(resource.title);
      let viewing = recent.findLast(({ entry }) =>
        belongsTo(asSegment ? { ...resource, kind: 'segment' } : resource, entry),
      );
      const time = times[fetch];
      if (!viewing) {
        if (open.length === MOST_OPEN) this.#close(open.splice(0, 1)[0]);
        viewing = { entry: resource, startTime: time, lastTime: time, segmentTimes: [] };
        open.push(viewing);
      }
      viewing.lastTime = time;
      const isSegment = resource.kind === 'segment' || (asSegment && viewing.entry.kind === 'playlist');
      if (isSegment && time !== viewing.segmentTimes[1])
        viewing.segmentTimes = [viewing.segmentTimes[1], time];
    });
    open.forEach((viewing) => this.#close(viewing));
    if (onlyPages)
      file.notify('The log has no playlist or video file, so each other path is taken for a title.');
    file.notify(
      `What one viewer fetches for one video counts once: ${order.length} fetches make ${requests.length} requests.`,
    );
    const others = this.#rows - order.length;
    if (others > 0)
      file.notify(`Left out ${others} of ${this.#rows} rows, which failed or did not fetch video.`);
  }

  #close({ entry, startTime, segmentTimes }: Viewing): void {
    if (!this.#timeWatched) return this.#requests.add(startTime, entry.title);
    const request = this.#requests.start(startTime, entry.title, 0, 0);
    const [previous, last] = segmentTimes;
    if (last === undefined) {
      return this.#file.notify(
        'A viewer who fetched no segments leaves no sign of the time watched, and is taken to watch to the end.',
      );
    }
    this.#requests.act(request, last + Math.min(last - (previous ?? -Infinity), LONGEST_SEGMENT), STOP, 0);
  }
}
