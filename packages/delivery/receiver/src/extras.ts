// What goes with a title and is never multicast: its keys and its poster.
import { InputError } from '@rondocast/model';
import { keyName } from './playlists.js';
import type { Context } from './reception/context.js';
import type { Source } from './sources/source.js';
import type { Title } from './title.js';

/** A picture's own bytes give its type, so that a server cannot have a page of its own shown at this address. */
const PICTURES: [signature: RegExp, type: string][] = [
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^\x89PNG/, 'image/png'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
];

/** Gets the AES key `name` from the server. Throws `InputError` on a one-way link. */
export async function fetchKey({ source, outline }: Context, name: string): Promise<Buffer> {
  if (source.server) return source.server.key(outline, name);
  throw new InputError(`${outline.name} is encrypted, and its key cannot come over a one-way link`);
}

/** Gives nothing unless the title has a key whose file is `file`. */
export async function keyResponse({ context }: Title, file: string): Promise<Response | undefined> {
  const name = context.layout.files.find(({ key }) => key?.name && keyName(key.name) === file)?.key?.name;
  if (!name) return undefined;
  const headers = { 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-store' };
  return new Response(Buffer.from(await fetchKey(context, name)), { headers });
}

/** Gives nothing unless the server has a JPEG, PNG or WebP picture for the title `name`. */
export async function posterResponse(source: Source, name: string): Promise<Response | undefined> {
  const bytes = await source.server?.poster(name).catch(() => undefined);
  const type = PICTURES.find(([signature]) => signature.test(bytes?.toString('latin1', 0, 12) ?? ''))?.[1];
  if (!bytes || !type) return undefined;
  return new Response(Buffer.from(bytes), {
    headers: { 'Content-Type': type, 'Cache-Control': 'private, max-age=3600' },
  });
}
