/**
 * Whether our value passes a claim's test. It is `no-data` if the test cannot be made fairly, or our value is
 * undefined.
 */
export type Verdict = 'holds' | 'differs' | 'no-data';

/** One number, or a row of a table. */
export type Value = number | readonly number[];

/** How our value is set against the published one. No claim has a tolerance of its own. */
export type Test =
  | 'exactly'
  | 'matches'
  | 'about'
  | 'at-least'
  | 'at-most'
  | 'no-worse'
  | 'above'
  | 'below'
  | 'between'
  | 'other-traces';

interface Rule {
  /** Shown before the published value. */
  readonly words: string;
  /** Shown after the published value. */
  readonly tolerance?: string;
  passes(ours: number, published: number): boolean;
}

/** Allows for floating point, and for nothing else. */
const ROUNDING = 1e-9;

const within = (share: number): Rule['passes'] => {
  return (ours, published) => Math.abs(ours - published) <= (share + ROUNDING) * Math.abs(published);
};
const atLeast: Rule['passes'] = (ours, published) => ours >= published - ROUNDING;
const atMost: Rule['passes'] = (ours, published) => ours <= published + ROUNDING;

export const RULES: Readonly<Record<Exclude<Test, 'between' | 'other-traces'>, Rule>> = {
  exactly: { words: '', passes: within(0) },
  matches: { words: '', tolerance: '±5%', passes: within(0.05) },
  about: { words: '', tolerance: '±10%', passes: within(0.1) },
  'at-least': { words: 'at least', passes: atLeast },
  'at-most': { words: 'at most', passes: atMost },
  'no-worse': {
    words: 'at most',
    tolerance: '+2%',
    passes: (ours, published) => atMost(ours, 1.02 * published),
  },
  above: { words: 'above', passes: (ours, published) => !atMost(ours, published) },
  below: { words: 'below', passes: (ours, published) => !atLeast(ours, published) },
};

export const listOf = (value: Value): readonly number[] => (typeof value === 'number' ? [value] : value);

/**
 * A published row is compared entry by entry, and a published number with each of ours. For `between` it is the
 * two ends. There is no verdict on a value that came from other traces, or when ours is undefined, as 0 / 0 is.
 */
export function judge(test: Test, published: Value, measured: Value): Verdict {
  const ours = listOf(measured);
  if (test === 'other-traces' || ours.length === 0 || ours.some(Number.isNaN)) return 'no-data';
  const theirs = typeof published === 'number' ? ours.map(() => published) : published;
  const holds =
    test === 'between'
      ? ours.every((value) => atLeast(value, theirs[0]) && atMost(value, theirs[1]))
      : ours.length === theirs.length &&
        ours.every((value, index) => RULES[test].passes(value, theirs[index]));
  return holds ? 'holds' : 'differs';
}
