export interface InputLocation {
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
}

const isNamed = (value: unknown, name: string): boolean => value instanceof Error && value.name === name;

/** A file, flag or argument is wrong. The message is complete and fit to show to a user. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** The message without the location. */
  readonly reason: string;
  readonly location: InputLocation;

  constructor(reason: string, location: InputLocation = {}) {
    const { file, line } = location;
    const place = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(', ');
    super(place ? `${place}: ${reason}` : reason);
    this.reason = reason;
    this.location = location;
  }

  /** Goes by name too, because a plugin brings its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return super[Symbol.hasInstance](value) || (this === InputError && isNamed(value, 'InputError'));
  }
}

/** The input is sound, but the limits cannot be met. The message reads well after a protocol's name. */
export class UnfitError extends Error {
  override readonly name = 'UnfitError';

  /** Goes by name too, because a plugin brings its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return super[Symbol.hasInstance](value) || (this === UnfitError && isNamed(value, 'UnfitError'));
  }
}

/** What `make` gives, or nothing if that is unfit. */
export function unlessUnfit<Result>(make: () => Result): Result | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof UnfitError) return undefined;
    throw error;
  }
}
