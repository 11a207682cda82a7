import type { Entry } from '@rondocast/settings';

export const MOST_RUNS = 200_000;
export const TOO_MANY_RUNS = 'the sweep is past the limit of 200,000 runs';

/** The values of one axis: a lone value, a list, or a range such as `{ from: 1, to: 64, times: 2 }`. */
export function readAxis<Value>(entry: Entry, kind: { parse(value: unknown): Value }): Value[] {
  const values = entry.list().flatMap((item) => (item.isRecord ? readRange(item, kind) : [item.read(kind)]));
  return [...new Set(values)];
}

function readRange<Value>(entry: Entry, kind: { parse(value: unknown): Value }): Value[] {
  const { from, to, by, times } = entry.fields(['from', 'to', 'by', 'times'], { step: 'by' });
  if (!from || !to || (by && times))
    throw entry.error('a range has "from", "to", and either "by" or "times"');
  const numberOf = (part: Entry): number => {
    const value = part.read(kind);
    if (typeof value !== 'number') throw part.error('a range needs numbers');
    return value;
  };
  const [first, last, step] = [numberOf(from), numberOf(to), by ? numberOf(by) : 1];
  const factor = times && Number(times.value);
  if (last < first) throw to.error('must not be less than "from"');
  if (times && !(Number(factor) > 1 && first > 0)) throw times.error('must be above 1, and "from" above 0');
  if (step === 0) throw entry.error('the step of a range must be above 0');
  const steps = factor ? Math.log(last / first) / Math.log(factor) : (last - first) / step;
  if (steps > MOST_RUNS) throw entry.error(TOO_MANY_RUNS);
  return Array.from({ length: Math.floor(steps + 1e-9) + 1 }, (_, index) => {
    const value = factor ? first * factor ** index : first + step * index;
    // Fifteen digits undo the rounding of the steps, and match what the same value gives when it is typed.
    return (index === 0 ? first : Number(value.toPrecision(15))) as Value;
  });
}

/** Every way to take one value from each axis. The last axis changes fastest. */
export function combinations<Value>(
  axes: readonly (readonly [key: string, values: readonly Value[]])[],
  at: Entry,
): Record<string, Value>[] {
  if (axes.reduce((count, [, values]) => count * values.length, 1) > MOST_RUNS) throw at.error(TOO_MANY_RUNS);
  return axes.reduce<Record<string, Value>[]>(
    (partial, [key, values]) =>
      partial.flatMap((chosen) => values.map((value) => ({ ...chosen, [key]: value }))),
    [{}],
  );
}
