import { belongsTo, type Resource } from './resource.js';

export interface Fetch {
  readonly time: number;
  readonly client: number;
  /** Tells apart the players of one client. */
  readonly player: number;
  readonly resource: Resource;
}

export interface FetchedViewing {
  readonly title: string;
  readonly start: number;
  /** When the last segment that was fetched would have run out. Absent if none was. */
  readonly end?: number;
}

/** Seconds of silence after which a fetch starts a new viewing. A paused player resumes with a segment. */
const SILENCE = { playlist: 300, page: 300, segment: 1800, file: 1800 };
/**
 * The most viewings that are tracked at once for one client. A whole hotel or campus may appear as one
 * client.
 */
const MOST_OPEN = 256;
/** Seconds. A longer gap before the last segment was a pause, and not the length of a segment. */
const LONGEST_SEGMENT = 10;

interface OpenViewing {
  readonly first: Fetch;
  lastTime: number;
  lastSegmentTime?: number;
  segmentSeconds: number;
}

/** The viewings that `fetches` make up. These come one client at a time, and each client's in time order. */
export function* groupFetches(fetches: Iterable<Fetch>): Generator<FetchedViewing> {
  /** In order of their latest fetch, oldest first. */
  const open: OpenViewing[] = [];
  for (const fetch of fetches) {
    const { time, client } = fetch;
    const isOver = ({ first, lastTime }: OpenViewing): boolean =>
      first.client !== client || time - lastTime > SILENCE.segment || open.length > MOST_OPEN;
    while (open.length > 0 && isOver(open[0])) yield close(open.splice(0, 1)[0]);
    const found = findViewing(open, fetch);
    const viewing =
      found < 0 ? { first: fetch, lastTime: time, segmentSeconds: 0 } : open.splice(found, 1)[0];
    open.push(viewing);
    viewing.lastTime = time;
    const isSegment =
      fetch.resource.kind === 'segment' ||
      (isNumberedFile(fetch.resource) && viewing.first.resource.kind === 'playlist');
    if (isSegment && time !== viewing.lastSegmentTime) {
      viewing.segmentSeconds = Math.min(time - (viewing.lastSegmentTime ?? -Infinity), LONGEST_SEGMENT);
      viewing.lastSegmentTime = time;
    }
  }
  yield* open.map(close);
}

/** Some packagers number their segments as plain MP4 files. */
function isNumberedFile({ kind, title }: Resource): boolean {
  return kind === 'file' && /\d\.\w+$/.test(title);
}

function findViewing(open: readonly OpenViewing[], { time, player, resource }: Fetch): number {
  const next: Resource = isNumberedFile(resource) ? { ...resource, kind: 'segment' } : resource;
  const fits = ({ first, lastTime }: OpenViewing): boolean =>
    time - lastTime <= SILENCE[resource.kind] && belongsTo(next, first.resource);
  const own = open.findLastIndex((viewing) => viewing.first.player === player && fits(viewing));
  if (own >= 0 || next.kind !== 'segment') return own;
  // A browser may fetch the playlist itself and leave the segments to the system's player, which has another name.
  return open.findLastIndex((viewing) => viewing.first.resource.kind === 'playlist' && fits(viewing));
}

function close({ first, lastSegmentTime, segmentSeconds }: OpenViewing): FetchedViewing {
  const end = lastSegmentTime === undefined ? undefined : lastSegmentTime + segmentSeconds;
  return { title: first.resource.title, start: first.time, end };
}

/**
 * Where clients cannot be told apart, a viewing is a fetch of a video's top playlist, or of a video that is one
 * file. `resources` are all that are fetched.
 */
export function* playlistRequests(
  fetches: Iterable<Fetch>,
  resources: readonly Resource[],
): Generator<FetchedViewing> {
  const depth = (path: string): number =>
    path.split('/').length * 1e4 + (/master|manifest/i.test(path) ? 0 : path.length);
  const tops = new Map<string, string>();
  for (const { title, playlist } of resources) {
    const top = tops.get(title);
    if (playlist !== undefined && (top === undefined || depth(playlist) < depth(top)))
      tops.set(title, playlist);
  }
  // A rendition in a folder of its own, such as that of a language, lies under its video's playlist.
  const isUnderAnother = ({ title, folder }: Resource): boolean =>
    title === folder && tops.has(folder.replace(/\/?[^/]*$/, ''));
  for (const { time, resource } of fetches) {
    const { kind, title, playlist, folder } = resource;
    const starts =
      kind === 'playlist'
        ? tops.get(title) === playlist && !isUnderAnother(resource)
        : kind !== 'segment' && !(isNumberedFile(resource) && tops.has(folder));
    if (starts) yield { title, start: time };
  }
}
