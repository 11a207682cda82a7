import type { Upstream } from './servers/upstream.js';
import type { Title } from './title.js';

const sentence = (text: string): string =>
  `${text.charAt(0).toUpperCase()}${text.slice(1)}${text.endsWith('.') ? '' : '.'}`;

/** What is wrong with `server`, as far as is known without asking it. */
export function problemsOfServer({ label, trouble, connection }: Upstream): string[] {
  const source = connection?.source;
  const own = source?.problem ?? '';
  return [trouble && `The server at ${label} is not available (${trouble}).`, own && sentence(own)].filter(
    (problem): problem is string => Boolean(problem),
  );
}

/** Asks each server, and says in sentences what is wrong with the gateway. Titles are named only if `mayName`. */
export async function problemsOf(
  servers: readonly Upstream[],
  titles: readonly Title[],
  mayName: boolean,
): Promise<string[]> {
  await Promise.all(servers.map((server) => server.answers()));
  const problems = [...new Set(servers.flatMap(problemsOfServer))];
  const blocked = titles
    .filter(({ isBlocked }) => isBlocked)
    .map(({ context }) => `"${context.outline.name}"`);
  if (blocked.length === 0) return problems;
  const count = blocked.length === 1 ? 'one title' : `${blocked.length} titles`;
  return [...problems, `No multicast arrives for ${mayName ? blocked.join(', ') : count}.`];
}
