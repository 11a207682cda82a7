import { INPUT_LIMITS } from './input-limits.js';

/** Where a fault in the input lies. */
export interface InputLocation {
  /** The name or path of the file, as it should be shown to the user. */
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
}

/** What kind of fault an `InputError` is. Messages may be reworded, so programs should go by this. */
export type InputErrorCode =
  /** A file, folder or title does not exist. */
  | 'not-found'
  /** A file is empty or shorter than it should be, perhaps because it is still being written. */
  | 'incomplete'
  /** The user may not read or write a file. */
  | 'permission-denied'
  /** A protocol would cut the video into more segments than `INPUT_LIMITS` allows. Another protocol may do. */
  | 'too-many-segments'
  /** Any other fault. A later release may give some of these a code of their own. */
  | 'invalid';

const isNamed = (value: unknown, name: string): boolean => value instanceof Error && value.name === name;

/** A file, flag or argument is wrong. The message is complete and fit to show to a user. */
export class InputError extends Error {
  /** Stays the same in every release, and survives minification. */
  override readonly name = 'InputError';
  /** The message without the location. */
  readonly reason: string;
  /** The file and line at fault. Empty for a fault in a flag or argument. */
  readonly location: InputLocation;
  /** The kind of fault, which stays the same when the message is reworded. */
  readonly code: InputErrorCode;

  constructor(reason: string, location: InputLocation = {}, code: InputErrorCode = 'invalid') {
    const { file, line } = location;
    const place = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(', ');
    super(place ? `${place}: ${reason}` : reason);
    this.reason = reason;
    this.location = location;
    this.code = code;
  }

  /** Makes `instanceof` also match by name, because a plugin may load its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return super[Symbol.hasInstance](value) || (this === InputError && isNamed(value, 'InputError'));
  }
}

/** The error for a design with too many segments. The message is `what` followed by "the limit of …". */
export function tooManySegments(what = 'the video would be cut past'): InputError {
  const limit = `the limit of ${INPUT_LIMITS.segments / 1e6} million segments`;
  return new InputError(`${what} ${limit}`, {}, 'too-many-segments');
}

/** The input is sound, but the limits cannot be met. The message reads well after a protocol's name. */
export class UnfitError extends Error {
  /** Stays the same in every release, and survives minification. */
  override readonly name = 'UnfitError';

  /** Makes `instanceof` also match by name, because a plugin may load its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return super[Symbol.hasInstance](value) || (this === UnfitError && isNamed(value, 'UnfitError'));
  }
}

/** The result of `make`, or undefined if it throws an `UnfitError`. */
export function unlessUnfit<Result>(make: () => Result): Result | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof UnfitError) return undefined;
    throw error;
  }
}
