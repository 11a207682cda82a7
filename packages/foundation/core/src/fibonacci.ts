const NUMBERS: number[] = [1, 1];
for (let next = 2; Number.isSafeInteger(next); next += NUMBERS[NUMBERS.length - 2]) NUMBERS.push(next);

/** The sequence 1, 1, 2, 3, 5, … counted from 0. `index` goes up to 77, the last that a double holds exactly. */
export function fibonacci(index: number): number {
  const value: number | undefined = NUMBERS[index];
  if (value === undefined) {
    throw new RangeError(`index must be a whole number from 0 to ${NUMBERS.length - 1}, not ${index}`);
  }
  return value;
}
