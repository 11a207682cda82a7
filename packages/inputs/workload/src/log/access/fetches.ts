import { NumberList, type Row, type TextFile } from '@rondocast/text';
import { type Collector, idOf } from '../collector.js';
import type { RequestList } from '../request-list.js';
import { STOP } from '../viewing/viewing-list.js';
import type { FetchColumns } from './columns.js';
import { type Fetch, type FetchedViewing, groupFetches, playlistRequests } from './group-fetches.js';
import { classifyPath, type Resource } from './resource.js';
import { clientOf, readStatus } from './values.js';

/** Gathers a web server's fetches, and makes one request of all that one viewer fetched to watch one video. */
export class FetchCollector implements Collector {
  readonly #file: TextFile;
  readonly #columns: FetchColumns;
  readonly #requests: RequestList;
  readonly #timeWatched: boolean;
  readonly #clientIds = new Map<string, number>();
  readonly #playerIds = new Map<string, number>();
  readonly #resourceIds = new Map<string, number>();
  readonly #resources: Resource[] = [];
  readonly #fetches = Array.from({ length: 4 }, () => new NumberList());
  #rows = 0;

  constructor(file: TextFile, columns: FetchColumns, requests: RequestList, timeWatched: boolean) {
    this.#file = file;
    this.#columns = columns;
    this.#requests = requests;
    this.#timeWatched = timeWatched;
  }

  add(time: number, { cells }: Row): undefined {
    this.#rows++;
    const at = (column = -1): string => cells[column] ?? '';
    const { path, method, status, client, player } = this.#columns;
    const requestLine = /^([A-Z]+) (\S+)/.exec(at(path));
    const succeeded = at(status) === '' || /^(?:2\d\d|304)$/.test(readStatus(at(status)) ?? '');
    if (!succeeded || !/^(?:GET)?$/i.test(requestLine?.[1] ?? at(method))) return;
    const resource = classifyPath(requestLine?.[2] ?? at(path));
    if (!resource) return;
    const resourceId = idOf(
      this.#resourceIds,
      `${resource.kind} ${resource.playlist} ${resource.folder} ${resource.title}`,
    );
    this.#resources[resourceId] ??= resource;
    const clientId = idOf(this.#clientIds, client.map((column) => clientOf(at(column))).find(Boolean) ?? '');
    const values = [time, clientId, idOf(this.#playerIds, player.map(at).join('\n')), resourceId];
    values.forEach((value, index) => this.#fetches[index].push(value));
  }

  finish(): void {
    const file = this.#file;
    const [times, clients, players, resources] = this.#fetches.map((list) => list.drain());
    const known = this.#resources;
    const onlyPages = known.every(({ kind }) => kind === 'page');
    // Most logs give only whole seconds. Within one second, sort a playlist before the files that it lists.
    const rank = known.map(({ kind, title }) => (kind === 'playlist' ? 0 : 1e4) + title.length);
    const order = Uint32Array.from(times.keys())
      .filter((at) => onlyPages || known[resources[at]].kind !== 'page')
      .sort(
        (a, b) => clients[a] - clients[b] || times[a] - times[b] || rank[resources[a]] - rank[resources[b]],
      );
    if (order.length === 0) throw file.error('the log has no successful fetch of a video');
    function* fetches(): Generator<Fetch> {
      for (const at of order)
        yield { time: times[at], client: clients[at], player: players[at], resource: known[resources[at]] };
    }
    const anonymous = this.#columns.client.length === 0;
    if (anonymous && this.#timeWatched)
      throw file.error(
        'the log does not say which client made each fetch, so it does not give the time watched',
      );
    for (const viewing of anonymous ? playlistRequests(fetches(), known) : groupFetches(fetches()))
      this.#add(viewing);

    const made = `${order.length} fetches make ${this.#requests.length} requests`;
    if (this.#requests.length === 0)
      throw file.error(
        'the log has only fetches of segments, and no client address to tell their viewers apart',
      );
    if (onlyPages)
      file.notify('The log has no playlist or video file, so each other path is taken for a title.');
    file.notify(
      anonymous
        ? `The log names no clients, so only the fetches that start a video count: ${made}.`
        : `What one viewer fetches for one video counts once: ${made}.`,
    );
    if (!anonymous && this.#clientIds.size === 1) {
      file.notify(
        "Every fetch is from one address. If that is a proxy's, viewers who overlap count as one; log the forwarded address too.",
      );
    }
    const others = this.#rows - order.length;
    if (others > 0)
      file.notify(`Left out ${others} of ${this.#rows} rows, which failed or did not fetch video.`);
  }

  #add({ title, start, end }: FetchedViewing): void {
    if (!this.#timeWatched) return this.#requests.add(start, title);
    const request = this.#requests.start(start, title, 0, 0);
    if (end !== undefined) return this.#requests.act(request, end, STOP, 0);
    this.#file.notify(
      'A viewer who fetched no segments leaves no sign of the time watched, and is taken to watch to the end.',
    );
  }
}
