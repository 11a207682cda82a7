// A scripted HLS player. It knows nothing of the gateway but its URL, so it is an outside witness of waits and freezes.
import { createHash } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import type { Platform } from '@rondocast/wire';

/** A wait that nobody would notice. */
const BLINK_SECONDS = 0.1;

export interface Stretch {
  /** Media seconds. It starts with the segment that holds this position. */
  readonly from: number;
  /** How much it plays. */
  readonly seconds: number;
  /** In order. Each begins at the first edge of a segment that lies `after` seconds into the stretch. */
  readonly pauses?: readonly { readonly after: number; readonly seconds: number }[];
}

export interface Script {
  /** Of the playlist. */
  readonly url: string;
  readonly stretches: readonly Stretch[];
  /** Seconds until it opens the playlist. */
  readonly after?: number;
  /** It asks for no segment that starts more than this many seconds ahead. Default: no limit. */
  readonly buffer?: number;
  /** How many requests it has open for each track. Default: 1. */
  readonly parallel?: number;
  /** It strips the query from segment URIs, as one that was given a released gateway's playlist. */
  readonly bare?: boolean;
  /** It uses this text, which another player fetched. */
  readonly playlist?: string;
  readonly userAgent?: string;
}

export interface Seen {
  /** Seconds to the first picture of each stretch. */
  waits: number[];
  freezes: number;
  frozenSeconds: number;
  fetchedBytes: number;
  /** By track, and by the segment's number in it. */
  hashes: Record<number, string>[];
  /** The most that it held beyond its playhead. */
  lead: number;
  /** The longest waits for the headers of an answer, and for any byte. */
  longestHold: number;
  longestSilence: number;
  lastRequestAt: number;
  /** The answer that made it give up. */
  failure?: { status: number; retryAfter: string | null };
}

class GaveUp extends Error {}

type Segment = { url: URL; start: number; end: number };

export async function play(
  { clock, fetch }: Pick<Platform, 'clock' | 'fetch'>,
  script: Script,
): Promise<Seen> {
  const { buffer = Infinity, parallel = 1, userAgent = 'scripted' } = script;
  const counts = {
    freezes: 0,
    frozenSeconds: 0,
    fetchedBytes: 0,
    lead: 0,
    longestHold: 0,
    longestSilence: 0,
  };
  const seen: Seen = { waits: [], hashes: [], lastRequestAt: 0, ...counts };
  const until = async (time: () => number, signal?: AbortSignal) => {
    while (!signal?.aborted && clock.now() < time() - 0.001) await clock.sleep(time() - clock.now(), signal);
  };

  async function get(url: URL, signal?: AbortSignal): Promise<Buffer> {
    let heardAt = (seen.lastRequestAt = clock.now());
    const response = await fetch(url, { signal, headers: { 'User-Agent': userAgent } });
    seen.longestHold = Math.max(seen.longestHold, clock.now() - heardAt);
    if (!response.ok) {
      seen.failure = { status: response.status, retryAfter: response.headers.get('Retry-After') };
      throw new GaveUp(await response.text());
    }
    const chunks = [];
    for await (const chunk of response.body ?? []) {
      seen.longestSilence = Math.max(seen.longestSilence, clock.now() - heardAt);
      heardAt = clock.now();
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }

  /** The segments of the first variant and of the first audio rendition. */
  async function tracksOf(url: URL, given?: string): Promise<Segment[][]> {
    const text = given ?? String(await get(url));
    const lists = [/^#EXT-X-STREAM-INF.*\n(.*)/m, /^#EXT-X-MEDIA:TYPE=AUDIO.*URI="(.*?)"/m].flatMap(
      (pattern) => pattern.exec(text)?.[1] ?? [],
    );
    if (lists.length > 0)
      return (await Promise.all(lists.map((list) => tracksOf(new URL(list, url))))).flat();
    let end = 0;
    return [
      Array.from(text.matchAll(/^#EXTINF:([\d.]+).*\n(.*)/gm), ([, duration, uri]) => ({
        url: new URL(script.bare ? uri.split('?')[0] : uri, url),
        start: end,
        end: (end += Number(duration)),
      })),
    ];
  }

  async function watch(
    tracks: Segment[][],
    { from, seconds, pauses = [] }: Stretch,
    askedAt: number,
  ): Promise<void> {
    const stop = new AbortController();
    const { signal } = stop;
    setMaxListeners(0, signal);
    const start = tracks[0].find(({ end }) => end > from)?.start ?? Infinity;
    const last = Math.min(start + seconds, tracks[0].at(-1)?.end ?? 0);
    /** When media second 0 plays. */
    let origin = clock.now() - start;
    const arrivals = tracks.flatMap((segments, track) => {
      const lanes = Array.from({ length: parallel }, () => Promise.resolve());
      return [...segments.entries()]
        .filter(([, segment]) => segment.end > start && segment.start < last + Math.min(buffer, 200))
        .map(([number, segment]) => {
          const arrival = lanes[number % parallel].then(async () => {
            await until(() => origin + segment.start - buffer, signal);
            signal.throwIfAborted();
            const bytes = await get(segment.url, signal);
            signal.throwIfAborted();
            seen.fetchedBytes += bytes.length;
            seen.lead = Math.max(seen.lead, segment.end - Math.max(start, clock.now() - origin));
            (seen.hashes[track] ??= {})[number] = createHash('sha256').update(bytes).digest('hex');
          });
          (lanes[number % parallel] = arrival).catch(() => undefined);
          return { position: Math.max(start, segment.start), arrival };
        });
    });
    try {
      await Promise.all(arrivals.filter(({ position }) => position === start).map(({ arrival }) => arrival));
      seen.waits.push(clock.now() - askedAt);
      origin = clock.now() - start;
      const ahead = [...pauses];
      for (const { position, arrival } of arrivals.sort((a, b) => a.position - b.position)) {
        if (position >= last) break;
        await until(() => origin + position);
        while (position >= start + ahead[0]?.after) {
          origin += ahead.shift()?.seconds ?? 0;
          await until(() => origin + position);
        }
        // The time is taken now, since a timer that fired late is no fault of the gateway's.
        const dueAt = clock.now();
        await arrival;
        const late = clock.now() - dueAt;
        origin += late;
        if (late <= BLINK_SECONDS + 0.001) continue;
        seen.freezes++;
        seen.frozenSeconds += late;
      }
      await until(() => origin + last);
    } finally {
      stop.abort();
    }
  }

  if (script.after) await clock.sleep(script.after);
  try {
    const openedAt = clock.now();
    const tracks = await tracksOf(new URL(script.url), script.playlist);
    for (const [index, stretch] of script.stretches.entries()) {
      await watch(tracks, stretch, index === 0 ? openedAt : clock.now());
    }
  } catch (error) {
    if (!(error instanceof GaveUp)) throw error;
  }
  return seen;
}
