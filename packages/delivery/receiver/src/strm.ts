import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '@rondocast/model';
import { fileError, writeAtomically } from '@rondocast/model/node';
import { systemPlatform } from '@rondocast/wire';
import { checkPlayerToken, tokenPath } from './http/player-token.js';
import { titleUrl } from './title-list.js';

const PATIENCE_MS = 30_000;
/** The address of a gateway's page may be given with its player token, which messages must not repeat. */
const TOKEN_AT_END = /\/token\/[^/]+$/;
/** Leaves room for a number and the extension in the 255 bytes that file systems allow. */
const MOST_NAME_BYTES = 230;

/** How to reach the gateway. */
export interface StrmOptions {
  /** The token that the gateway asks of its players. Every file then holds it. */
  readonly playerToken?: string;
}

/** One step of a path that is safe on any system, whatever the server called it. */
function safeName(name: string): string {
  const letters = [...name.replace(/[\\:*?"<>|\p{Cc}]/gu, '_').replace(/^\.|[. ]$/g, '_')].slice(
    0,
    MOST_NAME_BYTES,
  );
  while (Buffer.byteLength(letters.join('')) > MOST_NAME_BYTES) letters.pop();
  return letters.join('').replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '$1_') || '_';
}

async function namesAt(gateway: string): Promise<string[]> {
  const fail = (reason: string): never => {
    throw new InputError(`${gateway.replace(TOKEN_AT_END, '')} ${reason}`);
  };
  if (!/^https?:\/\//i.test(gateway) || !URL.canParse(gateway))
    fail('is not an address such as http://127.0.0.1:4751');
  const response = await systemPlatform
    .fetch(new URL(`${gateway}/titles`), { signal: AbortSignal.timeout(PATIENCE_MS) })
    .catch(() => fail('does not answer. Start a gateway with "rondo watch"'));
  if (response.status === 401 && !response.headers.get('Content-Type')?.includes('json'))
    fail('needs its player token. Give it with --player-token or RONDO_PLAYER_TOKEN');
  if (response.status === 503) fail('is still waiting for its server');
  const { format, titles } = Object(await response.json().catch(() => undefined)) as Record<string, unknown>;
  if (format !== undefined) fail('is a server. Give the address of a gateway, which "rondo watch" prints');
  if (!Array.isArray(titles)) return fail(`lists no titles (HTTP status ${response.status})`);
  return (titles as ({ name?: unknown } | null)[]).flatMap((title) =>
    typeof title?.name === 'string' ? title.name : [],
  );
}

/**
 * Writes a `.strm` file for each title of the gateway at `gateway`, in folders like the library's, and gives their
 * paths. Other files in `folder` are left alone. Throws `InputError`.
 */
export async function writeStrmFiles(
  gateway: string,
  folder: string,
  { playerToken }: StrmOptions = {},
): Promise<string[]> {
  if (playerToken !== undefined) checkPlayerToken(playerToken);
  const given = gateway.replace(/\/+$/, '');
  const base = TOKEN_AT_END.test(given) ? given : given + tokenPath(playerToken);
  const taken = new Set<string>();
  const files: string[] = [];
  for (const name of await namesAt(base)) {
    const stem = join(folder, ...name.split('/').map(safeName));
    let file = `${stem}.strm`;
    for (let count = 2; taken.has(file.toLowerCase()); count++) file = `${stem} (${count}).strm`;
    taken.add(file.toLowerCase());
    await mkdir(dirname(file), { recursive: true }).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'EEXIST'
        ? new InputError('is not a folder', { file: dirname(file) })
        : fileError(error, dirname(file));
    });
    await writeAtomically(file, `${titleUrl(base, name)}\n`);
    files.push(file);
  }
  return files;
}
