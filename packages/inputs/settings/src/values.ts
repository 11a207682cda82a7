import { InputError, type Limits, option, parseRequestRate } from '@rondocast/model';
import type { Entry } from './entry.js';

/** A kind of numeric value, such as a duration. */
interface Kind {
  /** Takes a number in base units, or text with a unit. Throws `InputError`. */
  parse(value: unknown): number;
}

/** The same kind, but it refuses 0. */
function aboveZero(kind: Kind): Kind {
  return {
    parse(value) {
      const number = kind.parse(value);
      if (number === 0) throw new InputError('must be above 0');
      return number;
    },
  };
}

/** Kinds of value for `Entry.read`. Each takes a number in base units, or text with a unit. */
export const VALUES = {
  count: option.count('', { min: 0 }) as Kind,
  number: option.number('') as Kind,
  duration: option.duration('') as Kind,
  length: aboveZero(option.duration('')),
  channels: aboveZero(option.number('')),
  bitRate: aboveZero(option.bitRate('')),
  /** The unit is required, as on the command line. */
  requestRate: {
    parse: (value: unknown) => parseRequestRate(typeof value === 'string' ? value : JSON.stringify(value)),
  },
  aboveZero,
};

/**
 * The limits among a record's fields. Those that are absent have no key. `link` is not among them, because in a
 * settings file it is the capacity that all titles share, and not a limit on each.
 */
export function readLimits(fields: Partial<Record<Exclude<keyof Limits, 'link'>, Entry>>): Limits {
  const { wait, clientChannels, clientBuffer, maxChannels } = fields;
  return {
    ...(wait && { wait: wait.read(VALUES.duration) }),
    ...(clientChannels && { clientChannels: clientChannels.read(VALUES.channels) }),
    ...(clientBuffer && { clientBuffer: clientBuffer.read(VALUES.duration) }),
    ...(maxChannels && { maxChannels: maxChannels.read(VALUES.channels) }),
  };
}
