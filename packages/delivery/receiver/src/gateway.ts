import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { formatBits, InputError } from '@rondocast/model';
import {
  type Clock,
  defaultCacheFolder,
  type HttpHandler,
  httpUrl,
  localOrigin,
  messageOf,
} from '@rondocast/wire';
import { Hono } from 'hono';
import { cors } from 'hono/cors';
import { keyResponse, posterResponse } from './extras.js';
import { playlistResponse, segmentResponse } from './feed.js';
import { Refusal } from './gate.js';
import { type ReceiverOptions, settingsOf } from './settings.js';
import { OpenTitles } from './open-titles.js';
import { openSource } from './sources/open.js';
import type { Source } from './sources/source.js';
import { Quota } from './store/quota.js';
import { type Summary, summaryOf } from './summary.js';
import { titleList } from './title-list.js';

const DEFAULT_BUFFER_BITS = 8 * 10e9;

const PAGES = {
  '/': ['player.html', 'text/html; charset=utf-8'],
  '/player.js': ['player.js', 'text/javascript; charset=utf-8'],
  '/library.js': ['library.js', 'text/javascript; charset=utf-8'],
  '/menus.js': ['menus.js', 'text/javascript; charset=utf-8'],
  '/page.js': ['page.js', 'text/javascript; charset=utf-8'],
  '/page.css': ['page.css', 'text/css; charset=utf-8'],
  '/hls.min.js': ['hls.min.js.txt', 'text/javascript; charset=utf-8'],
};
const POLICY = "default-src 'self' blob:; img-src 'self' data:; style-src 'self'";

export interface GatewayOptions extends ReceiverOptions {
  /** 0 takes any free one. Default: 4751. */
  readonly port?: number;
  /** Default: 127.0.0.1. Players need no token, so anyone who can reach this address can watch. */
  readonly host?: string;
  /** Keeps what is received. Default: a folder in `~/.cache/rondocast`, which a clean stop removes. */
  readonly buffer?: string;
  /** The most that `buffer` holds of all titles, in bits. What was used longest ago goes first. Default: 10 GB. */
  readonly bufferSize?: number;
}

export interface Gateway {
  /** The player page. Any player can open `<url>/<title>/index.m3u8`. */
  readonly url: string;
  /** The names of the server's titles. */
  titles(): Promise<string[]>;
  /** One for each title that a player has asked for. */
  summaries(): Summary[];
  /** Stops serving, and tells the server. */
  close(): Promise<void>;
}

function createHandler(source: Source, openTitles: OpenTitles, clock: Clock): HttpHandler {
  const app = new Hono();
  app.use(cors({ origin: localOrigin, allowMethods: ['GET'] }));
  for (const [path, [file, type]] of Object.entries(PAGES)) {
    app.get(path, async (c) => {
      const text = await readFile(new URL(`../assets/${file}`, import.meta.url), 'utf8');
      return c.body(text, 200, { 'Content-Type': type, 'Content-Security-Policy': POLICY });
    });
  }
  app.get('/titles', async (c) => c.json({ titles: await source.titles() }));
  app.get('/playlist.m3u', async (c) => {
    const list = titleList(new URL(c.req.url).origin, await source.titles());
    return c.body(list, 200, {
      'Content-Type': 'audio/x-mpegurl; charset=utf-8',
      'Cache-Control': 'no-store',
    });
  });
  app.get('/status', (c) => c.json({ titles: openTitles.titles.map(summaryOf) }));
  app.get('/:title/status.json', async (c) => {
    const retry = c.req.query('retry') !== undefined;
    const title = await openTitles.title(c.req.param('title'), retry);
    // A page asks every second while it is open. That must make a request only until its player may start.
    if (retry || title.startsIn !== 0 || (title.isIdle && !title.enrolment.first)) title.welcome('');
    const { startsIn, fault, notice } = title;
    // The page needs these once, to offer what the browser can play.
    const { tracks, codecs } = title.context.outline;
    const contents = retry ? { tracks, codecs } : {};
    return c.json({ ...summaryOf(title), startsIn, fault: fault && messageOf(fault), notice, ...contents });
  });
  app.get(
    '/:title/poster',
    async (c) => (await posterResponse(source, c.req.param('title'))) ?? c.notFound(),
  );
  app.get('/:title/:file', async (c) => {
    const { title, file } = c.req.param();
    if (file.endsWith('.key'))
      return (await keyResponse(await openTitles.title(title, false), file)) ?? c.notFound();
    if (!/^(index|track-\d+|(init|segment)-\d+)\.\w+$/.test(file)) return c.notFound();
    const response = file.endsWith('.m3u8')
      ? await playlistResponse(openTitles, title, file, c.req.raw, clock)
      : await segmentResponse(await openTitles.title(title, false), file, c.req.raw);
    return response ?? c.notFound();
  });
  app.onError((error, c) => {
    if (error instanceof Refusal)
      return c.text(error.message, 503, { 'Retry-After': String(error.retryAfter) });
    const missing = error instanceof InputError && error.code === 'not-found';
    return c.text(messageOf(error), missing ? 404 : 502);
  });
  return app.fetch;
}

/** Serves a server's titles to players as HLS. A title is asked for when a player opens it. Throws `InputError`. */
export async function startGateway(url: string, options: GatewayOptions = {}): Promise<Gateway> {
  const settings = settingsOf(options);
  const { platform } = settings;
  const { host = '127.0.0.1', port = 4751, bufferSize = DEFAULT_BUFFER_BITS } = options;
  if (!(bufferSize > 0)) throw new InputError('the size of the buffer must be above 0');
  if (!(Number.isInteger(port) && port >= 0 && port <= 65_535)) {
    throw new InputError(`the port must be from 0 to 65535, not ${port}`);
  }
  const source = await openSource(url, settings);
  const listener = await platform
    .listen({ host, port }, (request, context) => handle(request, context))
    .catch((error: unknown) => {
      source.close();
      throw error;
    });
  // Named after the port, so that a gateway that was killed finds it again.
  const folder =
    options.buffer ?? join(defaultCacheFolder(), `gateway-${host.replace(/\W/g, '.')}-${listener.port}`);
  const quota = new Quota(bufferSize / 8, (limit) => {
    const message = `The disk of ${folder} is full. Keeping at most ${formatBits(8 * limit)} there from now on.`;
    settings.log({ level: 'warn', event: 'disk-full', message });
  });
  const openTitles = new OpenTitles({ folder, quota, source, settings });
  const handle = createHandler(source, openTitles, platform.clock);
  let closed = false;
  return {
    url: httpUrl(host, listener.port),
    titles: async () => (await source.titles()).map(({ name }) => name),
    summaries: () => openTitles.titles.map(summaryOf),
    async close() {
      if (closed) return;
      closed = true;
      await listener.close();
      source.close();
      await openTitles.close();
      if (options.buffer === undefined) await rm(folder, { recursive: true, force: true });
    },
  };
}
