import { readdir, readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';

const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** A client that gives gzip a weight of 0 refuses it. */
const acceptsGzip = (encodings: string): boolean => /\bgzip\b(?!\s*;\s*q=0(?!\.0*[1-9]))/i.test(encodings);

/**
 * Answers HTTP requests with the files that lie directly in `folder`. They are read once, at the start. A request's
 * path is only looked up among their names, so it can never reach another file.
 */
export async function staticSite(folder: string): Promise<(request: Request) => Response> {
  const files = new Map<string, { plain: Buffer; gzipped: Buffer }>();
  for (const name of await readdir(folder)) {
    const plain = await readFile(join(folder, name));
    files.set(name, { plain, gzipped: gzipSync(plain) });
  }
  return ({ url, method, headers }) => {
    if (method !== 'GET' && method !== 'HEAD')
      return new Response(null, { status: 405, headers: { Allow: 'GET, HEAD' } });
    const name = new URL(url).pathname.slice(1) || 'index.html';
    const file = files.get(name);
    if (!file) return new Response('There is no such file.\n', { status: 404 });
    const gzip = acceptsGzip(headers.get('Accept-Encoding') ?? '');
    return new Response(new Uint8Array(gzip ? file.gzipped : file.plain), {
      headers: {
        'Content-Type': TYPES[extname(name)] ?? 'text/plain; charset=utf-8',
        'X-Content-Type-Options': 'nosniff',
        'Cache-Control': 'no-cache',
        Vary: 'Accept-Encoding',
        ...(gzip && { 'Content-Encoding': 'gzip' }),
      },
    });
  };
}
