// Answers players. A request that cannot be answered yet is held, and never for so long in silence that a player
// gives up. Headers are sent as late as the player allows, since adaptive players time only what follows them.
import { randomBytes } from 'node:crypto';
import type { Clock } from '@rondocast/wire';
import { OVER } from './alarm.js';
import { CONTENT_TYPES, fileName, INDEX, playlistsOf } from './playlists.js';
import type { OpenTitles } from './open-titles.js';
import { doneWithin } from './patience.js';
import type { Title } from './title.js';

/** How long the headers of a playlist are held. If the server refuses the player, it has done so by then. */
const PLAYLIST_HOLD_SECONDS = 2.5;
/** After the headers, a few bytes are sent this often. */
const TRICKLE_SECONDS = 2;
const TRICKLE_BYTES = 256;
/** A segment up to this size is answered from memory, which takes much less work than a stream. */
const WHOLE_BYTES = 2 ** 20;
const PLAYLIST_HEADERS = { 'Content-Type': 'application/vnd.apple.mpegurl', 'Cache-Control': 'no-store' };
const FIRST_LINE = '#EXTM3U\n';

/** Stands for a player's query. No text of a title can bring this character into a playlist. */
const QUERY_MARK = '\0';

/** Every player of a title gets the same playlists, but for its query. */
const written = new WeakMap<Title, { readonly state: string; readonly playlists: Map<string, string> }>();

const tokenOf = ({ url }: Request): string => new URL(url).searchParams.get('player')?.slice(0, 32) ?? '';

/** How long a segment's headers are held. AVPlayer gives up after 3.5 s, ExoPlayer after 8, and hls.js after 10. */
function holdSecondsOf({ headers }: Request): number {
  const agent = headers.get('User-Agent') ?? '';
  if (agent.includes('AppleCoreMedia')) return 2.5;
  return agent.startsWith('Mozilla/') ? 9 : 7;
}

/** A controller that is aborted when the player hangs up. The caller aborts it once the whole answer is sent. */
function lifeOf({ signal }: Request): AbortController {
  const life = new AbortController();
  if (signal.aborted) life.abort(OVER);
  signal.addEventListener('abort', () => life.abort(OVER));
  return life;
}

function streamOf(
  chunks: AsyncIterator<Uint8Array, void>,
  life: AbortController,
): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      try {
        const { value } = await chunks.next();
        if (value) return controller.enqueue(value);
        controller.close();
      } catch (error) {
        if (!life.signal.aborted) controller.error(error);
      }
      life.abort(OVER);
    },
    cancel: () => life.abort(OVER),
  });
}

function playlistsFor(title: Title): Map<string, string> {
  const { offer, context } = title;
  const { outline: manifest, layout } = context;
  const state = `${offer.listedCount} ${offer.isGrowing}`;
  const known = written.get(title);
  if (known?.state === state) return known.playlists;
  const listing = { manifest, files: offer.listed, ended: !offer.isGrowing, query: QUERY_MARK };
  const playlists = playlistsOf({ ...listing, peakBitsPerSecond: layout.peakBitsPerSecond });
  written.set(title, { state, playlists });
  return playlists;
}

async function playlistText(
  openTitles: OpenTitles,
  name: string,
  playlist: string,
  given: string,
  signal: AbortSignal,
): Promise<string | undefined> {
  const starting = playlist === INDEX;
  const title = await openTitles.title(name, starting);
  const { offer, context } = title;
  const { outline } = context;
  // A growing playlist must keep its URIs from one reading to the next, so it has no token.
  const token = !outline.ended ? '' : given || (starting ? randomBytes(4).toString('hex') : '');
  // Some players start as soon as they have a playlist, and would then outrun a schedule.
  if (starting || offer.isGrowing) await title.admit(token, signal);
  const query = token && `?player=${encodeURIComponent(token)}`;
  return playlistsFor(title).get(playlist)?.split(QUERY_MARK).join(query);
}

/** A playlist of the title `name`. During a long wait it is sent as blank lines, which every player ignores. */
export async function playlistResponse(
  openTitles: OpenTitles,
  name: string,
  playlist: string,
  request: Request,
  clock: Clock,
): Promise<Response | undefined> {
  const life = lifeOf(request);
  const text = playlistText(openTitles, name, playlist, tokenOf(request), life.signal);
  if (await doneWithin(text, PLAYLIST_HOLD_SECONDS, clock)) {
    const whole = await text;
    return whole === undefined ? undefined : new Response(whole, { headers: PLAYLIST_HEADERS });
  }
  async function* trickle(): AsyncGenerator<Uint8Array, void> {
    yield Buffer.from(FIRST_LINE);
    while (!(await doneWithin(text, TRICKLE_SECONDS, clock))) yield Buffer.from('\n');
    yield Buffer.from(((await text) ?? FIRST_LINE).slice(FIRST_LINE.length));
  }
  return new Response(streamOf(trickle(), life), { headers: PLAYLIST_HEADERS });
}

/** A media or init segment. Not one byte of it is sent before all have passed their hash. */
export async function segmentResponse(
  title: Title,
  name: string,
  request: Request,
): Promise<Response | undefined> {
  const { layout, store, settings } = title.context;
  const { clock } = settings.platform;
  const found = layout.files.at(Number(/\d+/.exec(name)?.[0]));
  if (!found || fileName(found) !== name || !title.offer.includes(found)) return undefined;
  const file = found;
  const headers = {
    'Content-Type': CONTENT_TYPES[file.container],
    'Content-Length': String(file.bytes),
    // The same name may mean other bytes once the title has changed.
    'Cache-Control': 'no-store',
  };
  if (request.method === 'HEAD') return new Response(null, { headers });
  const life = lifeOf(request);
  life.signal.throwIfAborted();
  life.signal.addEventListener('abort', store.pin(file));
  const delivery = title.request(file, tokenOf(request), life.signal);
  let released = false;
  try {
    released = await doneWithin(delivery.released, holdSecondsOf(request), clock);
    while (!released && !delivery.isAccepted())
      released = await doneWithin(delivery.released, TRICKLE_SECONDS, clock);
  } catch (error) {
    life.abort(OVER);
    throw error;
  }
  if (released && file.bytes <= WHOLE_BYTES) {
    const bytes = await store.readWhole(file).finally(() => life.abort(OVER));
    return new Response(bytes, { headers });
  }
  async function* body(): AsyncGenerator<Uint8Array, void> {
    let sent = 0;
    for (; !released; released = await doneWithin(delivery.released, TRICKLE_SECONDS, clock)) {
      if (!store.isVerified(file) || sent + TRICKLE_BYTES >= file.bytes) continue;
      yield* store.read(file, sent, sent + TRICKLE_BYTES);
      sent += TRICKLE_BYTES;
    }
    yield* store.read(file, sent);
  }
  return new Response(streamOf(body(), life), { headers });
}
