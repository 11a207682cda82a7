import * as z from 'zod/mini';
import { InputError } from './errors.js';
import { parseBitRate, parseCount, parseDuration, parseNumber } from './units.js';

/** The type of an option's value, which decides its placeholder in help and its field in a form. */
export type OptionKind = 'flag' | 'count' | 'number' | 'duration' | 'bitRate' | 'choice' | 'text';

/** One option of a protocol: enough to parse it, and to make a flag or a form field for it. */
export interface Option<Value = unknown> {
  /** The type of its value. */
  readonly kind: OptionKind;
  /** A phrase that states the default, or how the protocol chooses. */
  readonly description: string;
  /** Words that it takes: all of its values for a `choice`, and others beside the numbers for a `duration`. */
  readonly choices?: readonly string[];
  /** The least value of a numeric option, inclusive. */
  readonly min?: number;
  /** The greatest value of a numeric option, inclusive. Absent when there is no limit. */
  readonly max?: number;
  /** Takes the value itself, or text with units as typed on a command line. Throws `InputError`. */
  parse(value: unknown): Value;
}

/** One {@link Option} for each key of a protocol's options. */
export type OptionSchema<Options> = { readonly [Key in keyof Options]-?: Option<Options[Key]> };

function checked<Value>(schema: z.ZodMiniType<Value>, value: unknown, expected: string): Value {
  const result = schema.safeParse(value);
  if (!result.success) throw new InputError(`must be ${expected}, not ${JSON.stringify(value)}`);
  return result.data;
}

function numeric(kind: OptionKind, read: (text: string) => number, noun: string, least: number) {
  return (description: string, { min = least, max }: { min?: number; max?: number } = {}): Option<number> => {
    const schema = (kind === 'count' ? z.int() : z.number()).check(z.gte(min), z.lte(max ?? Infinity));
    const expected = `${noun} from ${min}${max === undefined ? '' : ` to ${max}`}`;
    const parse = (value: unknown): number =>
      checked(schema, typeof value === 'string' ? read(value) : value, expected);
    return { kind, description, min, max, parse };
  };
}

const duration = numeric('duration', parseDuration, 'a number of seconds', 0);

/** Builders for the entries of a protocol's `options`. */
export const option = {
  /** A whole number, by default from 1. */
  count: numeric('count', parseCount, 'a whole number', 1),
  /** Any number, by default from 0. */
  number: numeric('number', parseNumber, 'a number', 0),
  /** Seconds. */
  duration,
  /** Bits a second. */
  bitRate: numeric('bitRate', parseBitRate, 'a number of bits a second', 0),
  flag(description: string): Option<boolean> {
    const schema = z.union([z.boolean(), z.stringbool()]);
    return { kind: 'flag', description, parse: (value) => checked(schema, value, 'true or false') };
  },
  choice<const Choice extends string>(description: string, choices: readonly Choice[]): Option<Choice> {
    const parse = (value: unknown): Choice =>
      checked(z.literal(choices), lowerCase(value), `one of ${choices.join(', ')}`);
    return { kind: 'choice', description, choices, parse };
  },
  /** Seconds, or one of a few words. */
  durationOr<const Choice extends string>(
    description: string,
    choices: readonly Choice[],
  ): Option<Choice | number> {
    const seconds = duration(description);
    const parse = (value: unknown): Choice | number => {
      const word = choices.find((choice) => choice === lowerCase(value));
      if (word) return word;
      if (typeof value === 'string' && !/\d/.test(value)) {
        throw new InputError(`must be ${choices.join(', ')} or a duration, not "${value}"`);
      }
      return seconds.parse(value);
    };
    return { ...seconds, choices, parse };
  },
};

function lowerCase(value: unknown): unknown {
  return typeof value === 'string' ? value.toLowerCase() : value;
}

/** Checks `given` against a protocol's schema. Entries that are undefined count as left out. */
export function parseOptions<Options>(
  protocol: { readonly name: string; readonly options: OptionSchema<Options> },
  given: Readonly<Record<string, unknown>>,
): Partial<Options> {
  const options: Partial<Options> = {};
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(protocol.options, name)) {
      const known = Object.keys(protocol.options).join(', ') || 'none';
      throw new InputError(`${protocol.name} has no option "${name}" (it has: ${known})`);
    }
    const key = name as keyof Options;
    try {
      options[key] = protocol.options[key].parse(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${protocol.name} option "${name}": ${error.reason}`);
    }
  }
  return options;
}
