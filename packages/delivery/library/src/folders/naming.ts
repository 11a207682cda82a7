import type { Candidate } from './scanner.js';

/** Of files that differ only in their extension, these kinds keep the plain name, in this order. */
const PRECEDENCE = [/\.m3u8?$/i, /\.(mp4|m4v|mov)$/i, /\.(mkv|webm|ts|m2ts|mts)$/i, /^/];

const rankOf = ({ path }: Candidate): number => PRECEDENCE.findIndex((kind) => kind.test(path));

/** Gives each candidate a name that is not `taken` and that no other has. They are returned in the same order. */
export function withUniqueNames(
  all: readonly Candidate[],
  taken: Iterable<string> = [],
): [string, Candidate][] {
  const used = new Set(taken);
  const names = new Map<Candidate, string>();
  for (const found of all.toSorted((a, b) => rankOf(a) - rankOf(b))) {
    const [plain, full] = found.names;
    let name = used.has(plain) || /^\.{0,2}$/.test(plain) ? full : plain;
    for (let count = 2; used.has(name); count++) name = `${full} (${count})`;
    used.add(name);
    names.set(found, name);
  }
  return all.map((found) => [names.get(found) ?? found.path, found]);
}
