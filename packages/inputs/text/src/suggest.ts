import { distance } from 'fastest-levenshtein';

/** The one of `names` that `typed` is most likely a typo of, if any is near. Letter case does not count. */
export function nearestName(typed: string, names: Iterable<string>): string | undefined {
  const wanted = typed.slice(0, 100).toLowerCase();
  const letters = (text: string): string => [...text].sort().join('');
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(wanted.length / 3)) + 1;
  for (const name of names) {
    const known = name.slice(0, 100).toLowerCase();
    const edits = distance(wanted, known);
    // Two swapped letters, or a name that is cut short, count as one typo and not as several edits.
    const isOneTypo =
      (edits === 2 && letters(known) === letters(wanted)) || (wanted.length >= 3 && known.startsWith(wanted));
    const typos = isOneTypo ? Math.min(edits, 0.9) : edits;
    if (typos < least) [nearest, least] = [name, typos];
  }
  return nearest;
}
