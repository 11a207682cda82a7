import { InputError } from '@rondocast/model';
import { type Clock, type HttpHandler, messageOf } from '@rondocast/wire';
import { Hono } from 'hono';
import { getPath } from 'hono/utils/url';
import { keyResponse, posterResponse } from '../extras.js';
import { playlistResponse, segmentResponse } from '../feed.js';
import { Refusal } from '../refusal.js';
import { problemsOf, problemsOfServer } from '../health.js';
import type { OpenTitles } from '../open-titles.js';
import { PAGE_FILES, pageResponse } from '../page.js';
import type { Servers } from '../servers/servers.js';
import { SILENCE_SECONDS } from '../servers/upstream.js';
import { summaryOf } from '../summary.js';
import { titleList } from '../title-list.js';
import { allowOrigins } from './origins.js';
import { tokenPath, tokenTest, withoutToken } from './player-token.js';

const NO_STORE = { 'Cache-Control': 'no-store' };
const NEEDS_TOKEN =
  'This gateway needs its player token. Start the path with /token/TOKEN/, or send it as a bearer token.';

/** What a gateway's routes answer from. */
export interface Backend {
  /** The servers whose titles are listed. */
  readonly servers: Servers;
  /** The titles that players have asked for. */
  readonly openTitles: OpenTitles;
  /** Times the answers that are held. */
  readonly clock: Clock;
  /** What players must show, if anything. */
  readonly playerToken: string | undefined;
  /** The origins of other pages that may use the gateway. */
  readonly origins: readonly string[];
}

function addLibraryRoutes(app: Hono, { servers, openTitles, playerToken }: Backend): void {
  app.get('/titles', async (c) => {
    const titles = await servers.titles(SILENCE_SECONDS);
    const problems = servers.all.flatMap(problemsOfServer);
    return c.json(problems.length > 0 ? { titles, problems } : { titles });
  });
  app.get('/playlist.m3u', async (c) => {
    const base = new URL(c.req.url).origin + tokenPath(playerToken);
    const list = titleList(base, await servers.titles(SILENCE_SECONDS));
    return c.body(list, 200, { 'Content-Type': 'audio/x-mpegurl; charset=utf-8', ...NO_STORE });
  });
  app.get('/status', (c) => c.json({ titles: openTitles.titles.map(summaryOf) }));
}

function addTitleRoutes(app: Hono, { servers, openTitles, clock }: Backend): void {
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
  app.get('/:title/poster', async (c) => {
    const name = c.req.param('title');
    const { connection } = await servers.serverOf(name);
    return (connection && (await posterResponse(connection.source, name))) ?? c.notFound();
  });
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
}

/** Answers the players of a gateway. */
export function createHandler(backend: Backend): HttpHandler {
  const { servers, openTitles, playerToken, origins } = backend;
  const hasToken = tokenTest(playerToken);
  const app = new Hono({ getPath: (request) => withoutToken(getPath(request)) });
  app.use(allowOrigins(origins));
  for (const path of Object.keys(PAGE_FILES)) app.get(path, () => pageResponse(path));
  app.get('/health', async (c) => {
    const problems = await problemsOf(servers.all, openTitles.titles, hasToken(c.req.raw));
    return problems.length === 0
      ? c.json({ status: 'ok' }, 200, NO_STORE)
      : c.json({ status: 'failing', problems }, 503, NO_STORE);
  });
  // Someone who types the page's address is likely to leave out its last slash.
  app.get('/token/:token', async (c, next) => {
    const { origin, pathname, search } = new URL(c.req.url);
    const hasRightToken =
      pathname === withoutToken(pathname) && hasToken(new Request(`${origin}${pathname}/`));
    if (playerToken === undefined || !hasRightToken) return next();
    return c.redirect(`./${pathname.split('/').at(-1)}/${search}`);
  });
  app.use(async (c, next) =>
    hasToken(c.req.raw) ? next() : c.text(NEEDS_TOKEN, 401, { 'WWW-Authenticate': 'Bearer' }),
  );
  addLibraryRoutes(app, backend);
  addTitleRoutes(app, backend);
  app.onError((error, c) => {
    if (error instanceof Refusal)
      return c.text(error.message, 503, { 'Retry-After': String(error.retryAfter) });
    const missing = error instanceof InputError && error.code === 'not-found';
    return c.text(messageOf(error), missing ? 404 : 502);
  });
  return app.fetch;
}
