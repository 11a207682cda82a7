import { NumberList, type TextFile } from '@rondocast/text';
import type { FetchColumns } from './columns.js';
import type { RequestList } from './request-list.js';
import { belongsTo, classifyPath, type Resource } from './resource.js';

/** Seconds of silence after which a fetch starts a new viewing. A paused player resumes with a segment. */
const SILENCE = { playlist: 300, page: 300, segment: 1800, file: 1800 };
/** Videos that one viewer is followed through at once. */
const MOST_OPEN = 8;

interface Viewing {
  readonly entry: Resource;
  lastTime: number;
}

/** Gathers a web server's fetches, and makes one request of all that one viewer fetched to watch one video. */
export class Viewings {
  readonly #columns: FetchColumns;
  readonly #viewerIds = new Map<string, number>();
  readonly #resourceIds = new Map<string, number>();
  readonly #resources: Resource[] = [];
  readonly #fetches = { times: new NumberList(), viewers: new NumberList(), resources: new NumberList() };
  #rows = 0;

  constructor(columns: FetchColumns) {
    this.#columns = columns;
  }

  add(time: number, cells: readonly string[]): void {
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

  finish(file: TextFile, requests: RequestList): void {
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
    let open: Viewing[] = [];
    order.forEach((fetch, at) => {
      if (viewers[fetch] !== viewers[order[at - 1]]) open = [];
      const resource = resourceOf(fetch);
      const recent = open.filter(({ lastTime }) => times[fetch] - lastTime <= SILENCE[resource.kind]);
      // Some packagers number their segments as plain MP4 files.
      const asSegment = resource.kind === 'file' && /\d\.\w+$/.test(resource.title);
      const viewing = recent.findLast(({ entry }) =>
        belongsTo(asSegment ? { ...resource, kind: 'segment' } : resource, entry),
      );
      if (viewing) {
        viewing.lastTime = times[fetch];
      } else {
        open = [...open.slice(1 - MOST_OPEN), { entry: resource, lastTime: times[fetch] }];
        requests.add(times[fetch], resource.title);
      }
    });
    if (onlyPages)
      file.notify('The log has no playlist or video file, so each other path is taken for a title.');
    file.notify(
      `What one viewer fetches for one video counts once: ${order.length} fetches make ${requests.length} requests.`,
    );
    const others = this.#rows - order.length;
    if (others > 0)
      file.notify(`Left out ${others} of ${this.#rows} rows, which failed or did not fetch video.`);
  }
}

function idOf(ids: Map<string, number>, key: string): number {
  const id = ids.get(key) ?? ids.size;
  if (id === ids.size) ids.set(key, id);
  return id;
}
