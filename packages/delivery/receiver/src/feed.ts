// Answers players. A request that cannot be answered yet is held, and never for so long in silence that a player
// gives up. Headers are put off for as long as that allows, since adaptive players time only what follows them.
import { randomBytes } from 'node:crypto';
import type { Clock } from '@rondocast/wire';
import { CONTENT_TYPES, fileName, INDEX, playlistsOf } from './playlists.js';
import type { Shelf } from './shelf.js';
import type { Title } from './title.js';

/** How long a segment's headers are held. AVPlayer gives up after 3.5 s, ExoPlayer after 8 and hls.js after 10. */
const HOLD_SECONDS = { apple: 2.5, others: 7 };
/** How long the headers of a playlist are held. A refusal has come by then. */
const PLAYLIST_HOLD_SECONDS = 2.5;
/** After the headers, a few bytes are sent this often. */
const TRICKLE_SECONDS = 2;
const TRICKLE_BYTES = 256;
const PLAYLIST_HEADERS = { 'Content-Type': 'application/vnd.apple.mpegurl', 'Cache-Control': 'no-store' };
const FIRST_LINE = '#EXTM3U\n';

const tokenOf = ({ url }: Request): string => new URL(url).searchParams.get('player')?.slice(0, 32) ?? '';

/** Whether `work` is done within `seconds`. It rejects if `work` does. */
async function doneWithin(work: Promise<unknown>, seconds: number, clock: Clock): Promise<boolean> {
  const timer = new AbortController();
  const late = clock.sleep(seconds, timer.signal).then(() => false);
  return Promise.race([work.then(() => true), late]).finally(() => timer.abort());
}

/** A request's life, which ends when the player hangs up or has had all of the answer. */
function lifeOf({ signal }: Request): AbortController {
  const life = new AbortController();
  if (signal.aborted) life.abort();
  signal.addEventListener('abort', () => life.abort());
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
      life.abort();
    },
    cancel: () => life.abort(),
  });
}

async function playlistText(
  shelf: Shelf,
  name: string,
  playlist: string,
  given: string,
  signal: AbortSignal,
): Promise<string | undefined> {
  const starting = playlist === INDEX;
  const title = await shelf.title(name, starting);
  const { offer, context } = title;
  const { outline, layout } = context;
  // A growing playlist must keep its URIs from one reading to the next, so it has no token.
  const token = !outline.ended ? '' : given || (starting ? randomBytes(4).toString('hex') : '');
  // Some players start as soon as they have a playlist, and would then outrun a schedule.
  if (starting || offer.isGrowing) await title.admit(token, signal);
  const listing = { manifest: outline, files: offer.listed, ended: !offer.isGrowing };
  const query = token && `?player=${encodeURIComponent(token)}`;
  return playlistsOf({ ...listing, peakBitsPerSecond: layout.peakBitsPerSecond, query }).get(playlist);
}

/** A playlist of the title `name`. During a long wait it is sent as blank lines, which every player ignores. */
export async function playlistResponse(
  shelf: Shelf,
  name: string,
  playlist: string,
  request: Request,
  clock: Clock,
): Promise<Response | undefined> {
  const life = lifeOf(request);
  const text = playlistText(shelf, name, playlist, tokenOf(request), life.signal);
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
  const isApple = /AppleCoreMedia/.test(request.headers.get('User-Agent') ?? '');
  let released = false;
  try {
    released = await doneWithin(delivery.released, isApple ? HOLD_SECONDS.apple : HOLD_SECONDS.others, clock);
    while (!released && !delivery.isAccepted())
      released = await doneWithin(delivery.released, TRICKLE_SECONDS, clock);
  } catch (error) {
    life.abort();
    throw error;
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
