import { InputError } from '@rondocast/model';
import type { Servers } from './servers.js';
import type { Upstream } from './upstream.js';

/** Resolves once a server has listed `wanted`, or when every server has answered or failed. */
async function search(servers: Servers, wanted: string | undefined): Promise<void> {
  const finds = servers.all.map(async (server) => {
    if (!server.titles && !server.error) await server.ask();
    if (wanted === undefined || !server.lists(wanted)) throw new Error('it is not there');
  });
  await Promise.any(finds).catch(() => undefined);
  await servers.gather();
}

/**
 * The title `wanted`, or the only one, and the first server that has it. It tries no server twice. Throws
 * `InputError`.
 */
export async function chooseTitle(
  servers: Servers,
  wanted: string | undefined,
): Promise<{ name: string; server: Upstream }> {
  await search(servers, wanted);
  const { all, known, fault } = servers;
  const error = fault ?? (all.some(({ titles }) => titles) ? undefined : all[0].error);
  if (error) throw error;
  const names = known.map(({ name }) => name);
  const name = wanted ?? (names.length === 1 ? names[0] : undefined);
  const server = all.find((one) => name !== undefined && one.lists(name));
  if (name !== undefined && server) return { name, server };
  const problem = wanted === undefined ? 'name a title with --title' : `there is no title "${wanted}"`;
  const owner = all.length === 1 ? 'the server has' : 'the servers have';
  const away = all
    .flatMap(({ label, trouble }) => (trouble ? `; cannot reach ${label}: ${trouble}` : []))
    .join('');
  throw new InputError(`${problem} (${owner}: ${names.join(', ') || 'none'}${away})`);
}
