import { distance } from 'fastest-levenshtein';

/** The one of `names` that `typed` is most likely a slip for, if any is near. Letter case does not count. */
export function nearestName(typed: string, names: Iterable<string>): string | undefined {
  const wanted = typed.slice(0, 100).toLowerCase();
  const letters = (text: string): string => [...text].sort().join('');
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(wanted.length / 3)) + 1;
  for (const name of names) {
    const known = name.slice(0, 100).toLowerCase();
    const edits = distance(wanted, known);
    // Two letters that are swapped, or a name that is cut short, are one slip and not several.
    const isOneSlip =
      (edits === 2 && letters(known) === letters(wanted)) || (wanted.length >= 3 && known.startsWith(wanted));
    const slips = isOneSlip ? Math.min(edits, 0.9) : edits;
    if (slips < least) [nearest, least] = [name, slips];
  }
  return nearest;
}
