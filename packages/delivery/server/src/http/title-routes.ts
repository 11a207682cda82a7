import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { InputError, UnfitError } from '@rondocast/model';
import { HASHES_AT_ONCE, type Messages } from '@rondocast/wire';
import { lengthOf } from '../titles/listing.js';
import type { ServedTitle } from '../titles/served-title.js';
import { type App, type Backend, countOf, titleById } from './backend.js';
import { failure } from './failure.js';

/** A request for a title that is being prepared is held this long, and then told to come again. */
const PREPARING_SECONDS = 3;

/** Opens the title of that name, if it is not open yet. Throws the answer if it cannot be had within `patience` seconds. */
export async function titleByName(
  { lineup, context }: Backend,
  name: string,
  patience = Infinity,
): Promise<ServedTitle> {
  const opening = lineup.open(name);
  if (!opening) throw failure(404, `there is no title "${name}"`);
  const timer = new AbortController();
  try {
    const timeout = patience < Infinity ? [context.clock.sleep(patience, timer.signal)] : [];
    const served = await Promise.race([opening, ...timeout]);
    if (served) return served;
  } catch (error) {
    if (!(error instanceof InputError || error instanceof UnfitError)) throw error;
    // The cause of an input error goes without its path, which is no business of a gateway's.
    throw failure(
      404,
      `${name} cannot be served: ${error instanceof InputError ? error.reason : error.message}`,
    );
  } finally {
    timer.abort();
  }
  throw failure(503, `${name} is being prepared`, 1);
}

function outlineOf({ title, plan }: ServedTitle): Buffer<ArrayBuffer> {
  const outline = {
    ...title.manifest,
    format: 'rondo.outline/1',
    delivery: plan.byDeadline ? 'deadline' : 'schedule',
  };
  const parts = outline.parts.map((part) => ({
    ...part,
    files: part.files.map((file) => ({ ...file, sha256: undefined })),
  }));
  return Buffer.from(JSON.stringify({ ...outline, parts }));
}

/** The routes that say what there is to watch. A title's name is only ever a key in a map, so none can name a file. */
export function addTitleRoutes(app: App, backend: Backend): void {
  const { lineup, answers } = backend;
  const packed = new WeakMap<ServedTitle, Promise<Buffer<ArrayBuffer>>>();

  app.get('/titles', () => {
    const titles = lineup.offered.map((listing) => ({
      name: listing.name,
      length: lengthOf(listing),
      live: listing.served?.title.ended === false,
      protocol: listing.terms.protocol.name,
      poster: listing.offer?.poster && true,
    }));
    return answers.json({ format: 'rondo.titles/1', titles } satisfies Messages['titles']);
  });

  app.get('/titles/:name', async ({ req }) =>
    answers.json((await titleByName(backend, req.param('name'))).title.manifest),
  );

  app.get('/titles/:name/outline', async ({ req }) => {
    const served = await titleByName(backend, req.param('name'), PREPARING_SECONDS);
    const headers = { 'Content-Type': 'application/json', Vary: 'Accept-Encoding' };
    if (!/\bgzip\b/.test(req.header('Accept-Encoding') ?? ''))
      return answers.bytes(outlineOf(served), { headers });
    const outline = packed.get(served) ?? promisify(gzip)(outlineOf(served));
    if (served.title.ended) packed.set(served, outline);
    return answers.bytes(await outline, { headers: { ...headers, 'Content-Encoding': 'gzip' } });
  });

  app.get('/titles/:name/poster', async ({ req }) => {
    const listing = lineup.offered.find(({ name }) => name === req.param('name'));
    const poster = await listing?.offer?.poster?.read().catch(() => undefined);
    if (!poster) throw failure(404, 'there is no such poster');
    return answers.bytes(Buffer.from(poster.bytes), { headers: { 'Content-Type': poster.type } });
  });

  app.get('/keys/:id/:key', async (c) => {
    const key = await titleById(backend, c).title.key(c.req.param('key'));
    if (!key) throw failure(404, 'there is no such key');
    const headers = { 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-store' };
    return answers.bytes(Buffer.from(key), { headers });
  });

  app.get('/hashes/:id', (c) => {
    const { files } = titleById(backend, c).title.layout;
    const [from, to] = [countOf(c.req.query('from'), 'from'), countOf(c.req.query('to'), 'to')];
    if (!(from < to && to <= files.length && to - from <= HASHES_AT_ONCE)) {
      throw failure(416, `ask for 1 to ${HASHES_AT_ONCE} of the title's ${files.length} hashes`);
    }
    const hashes = Buffer.from(
      files
        .slice(from, to)
        .map(({ sha256 }) => sha256)
        .join(''),
      'hex',
    );
    return answers.bytes(hashes, { headers: { 'Content-Type': 'application/octet-stream' } });
  });
}
