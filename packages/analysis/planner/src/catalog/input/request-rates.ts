import { formatRequestRate, InputError } from '@rondocast/model';
import { zipfShares } from '@rondocast/workload';
import type { ListedTitle } from './listing.js';

const ASSUMED_RATE = 60 / 3600;

/** Each title's requests a second: its own rate, or its share of `total` by popularity, or else by Zipf's law. */
export function requestRates(
  titles: readonly ListedTitle[],
  total: number | undefined,
  notify: (notice: string) => void,
): number[] {
  const key = (['requestRate', 'popularity'] as const).find((one) =>
    titles.some((title) => title[one] !== undefined),
  );
  const what = key === 'requestRate' ? 'rate' : 'popularity';
  const weights = key
    ? titles.map((title) => {
        const weight = title[key];
        if (weight !== undefined) return weight;
        throw new InputError(`this title has no ${what}, though others do (0 is allowed)`, title.location);
      })
    : zipfShares(titles.length);
  const sum = weights.reduce((a, b) => a + b);
  if (sum === 0) throw new InputError(`every title has a ${what} of 0`, { file: titles[0].location.file });
  if (!key && titles.length > 1) {
    notify("No popularity was given, so it is taken to fall down the list by Zipf's law.");
  }
  if (total === undefined && key === 'requestRate') return weights;
  if (total === undefined) {
    notify(
      `No request rate was given, so ${formatRequestRate(ASSUMED_RATE)} in all is assumed. --rate sets it.`,
    );
  } else if (key === 'requestRate') {
    notify(
      `The titles' rates add up to ${formatRequestRate(sum)}, and are scaled to ${formatRequestRate(total)}.`,
    );
  }
  return weights.map((weight) => (weight / sum) * (total ?? ASSUMED_RATE));
}
