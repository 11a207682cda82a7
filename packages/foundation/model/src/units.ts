import { InputError } from './errors.js';

const QUANTITY = /^((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/i;

const SECONDS: [RegExp, number][] = [
  [/^ms$/, 0.001],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, 86_400],
];

function secondsIn(unit: string): number {
  return SECONDS.find(([pattern]) => pattern.test(unit.toLowerCase()))?.[1] ?? NaN;
}

function periodIn(unit: string): number {
  return /^(w|wk|weeks?)$/i.test(unit) ? 7 * 86_400 : secondsIn(unit);
}

/** Bits in a unit such as kb, MB, Mbit or GiB. A capital B alone means bytes. */
function bitsIn(unit: string): number {
  const match = /^(?:([kmgt])(i?))?(b|bits?|bytes?)?$/i.exec(unit);
  if (!match) return NaN;
  const [, prefix, binary, base = 'b'] = match as (string | undefined)[];
  const scale = (binary ? 1024 : 1000) ** (prefix ? 'kmgt'.indexOf(prefix.toLowerCase()) + 1 : 0);
  return scale * (base === 'B' || /^byte/i.test(base) ? 8 : 1);
}

function quantity(text: string, scaleOf: (unit: string) => number): number {
  const match = QUANTITY.exec(text.trim());
  // Fifteen digits undo the rounding of the product, so that 1.1Mb/s is exactly 1,100,000.
  return match ? Number((Number(match[1]) * scaleOf(match[2])).toPrecision(15)) : NaN;
}

function requireFinite(value: number, text: string, what: string): number {
  if (!Number.isFinite(value)) throw new InputError(`"${text}" is not ${what}`);
  return value;
}

/** A number from 0, plain or as a fraction such as `30000/1001`. */
export function parseNumber(text: string): number {
  const [above, below = 1, ...rest] = text
    .split('/')
    .map((part) => (QUANTITY.exec(part.trim())?.[2] === '' ? Number(part) : NaN));
  return requireFinite(rest.length > 0 ? NaN : above / below, text, 'a number from 0');
}

/** A whole number from 0. */
export function parseCount(text: string): number {
  const value = QUANTITY.exec(text.trim())?.[2] === '' ? Number(text) : NaN;
  return requireFinite(Number.isSafeInteger(value) ? value : NaN, text, 'a whole number from 0');
}

/** Seconds, from `16.5s`, `90min`, `2h`, `1h30min`, `1h30`, `1:30:00` or a bare number of seconds. */
export function parseDuration(text: string): number {
  const trimmed = text.trim();
  let seconds: number;
  if (/^\d+(:[0-5]?\d){1,2}(\.\d+)?$/.test(trimmed)) {
    seconds = trimmed.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
  } else {
    const parts = trimmed.split(/(?<=[a-df-z]|minute)(?:,? and |,?\s*)(?=\d)/i);
    // The 30 of 1h30 is in minutes, and that of 2m30 in seconds.
    const before = secondsIn(/[a-z]*$/i.exec(parts.at(-2) ?? '')?.[0] ?? '');
    const lastUnit =
      parts.length === 1
        ? 1
        : [3600, 60].includes(before) && /^[0-5]\d$/.test(parts[parts.length - 1])
          ? before / 60
          : NaN;
    const bare = (at: number): number => (at === parts.length - 1 ? lastUnit : NaN);
    seconds = parts.reduce(
      (sum, part, at) => sum + quantity(part, (unit) => (unit ? secondsIn(unit) : bare(at))),
      0,
    );
  }
  return requireFinite(seconds, text, 'a duration such as 16.5s, 90min, 2h or 1:30:00');
}

/**
 * Requests a second, from `60/h`, `15/min`, `100 per hour` or `1 every 5min`. The unit is required: no default would
 * be obvious.
 */
export function parseRequestRate(text: string): number {
  const [count, period = '', ...rest] = text.slice(0, 200).split(/\/|(?<![a-z])(?:per|an?|every|each) /i);
  const requests = quantity(count, (noun) =>
    /^(?:req(?:uest)?s?|view(?:er|ing)?s?|plays?)?$/i.test(noun) ? 1 : NaN,
  );
  const seconds = /\d/.test(period) ? quantity(period, periodIn) : periodIn(period.trim());
  const rate = rest.length > 0 ? NaN : requests / seconds;
  return requireFinite(rate, text, 'a request rate such as 60/h or 15/min');
}

/** Bits a second, from `155Mb/s`, `64kbps`, `2MB/s` or a bare number of bits a second. */
export function parseBitRate(text: string): number {
  const rate = quantity(text, (unit) => bitsIn(unit.replace(/(\/s(ec)?|ps| per second)$/i, '')));
  return requireFinite(rate, text, 'a bit rate such as 155Mb/s or 64kbps');
}

/** Bits, from `4MB`, `512KiB` or `10Mb`. The unit is required, since a bare number could be bits or bytes. */
export function parseSize(text: string): number {
  const bits = quantity(text, (unit) => (/b/i.test(unit) ? bitsIn(unit) : NaN));
  return requireFinite(Number.parseFloat(text) === 0 ? 0 : bits, text, 'a size such as 4MB or 10Mb');
}
