import { readFile } from 'node:fs/promises';

const SCRIPT = 'text/javascript; charset=utf-8';
const POLICY = "default-src 'self' blob:; img-src 'self' data:; style-src 'self'";

/** The files of the player page, by their path. They are the same on every gateway, so they need no token. */
export const PAGE_FILES: Record<string, readonly [file: string, type: string]> = {
  '/': ['player.html', 'text/html; charset=utf-8'],
  '/player.js': ['player.js', SCRIPT],
  '/library.js': ['library.js', SCRIPT],
  '/menus.js': ['menus.js', SCRIPT],
  '/page.js': ['page.js', SCRIPT],
  '/page.css': ['page.css', 'text/css; charset=utf-8'],
  '/hls.min.js': ['hls.min.js.txt', SCRIPT],
};

/** The answer for one of `PAGE_FILES`. */
export async function pageResponse(path: string): Promise<Response> {
  const [file, type] = PAGE_FILES[path];
  const text = await readFile(new URL(`../assets/${file}`, import.meta.url), 'utf8');
  // The page's own address may hold the player token.
  const headers = {
    'Content-Type': type,
    'Content-Security-Policy': POLICY,
    'Referrer-Policy': 'no-referrer',
  };
  return new Response(text, { headers });
}
