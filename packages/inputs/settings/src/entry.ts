import { InputError, type InputLocation } from '@rondocast/model';
import { nearestName, quote } from '@rondocast/text';

/** The keys and list indices that lead from the top of a file to a value. */
export type Path = readonly (string | number)[];

/** Says where a value is, and how it was spelt if that is known. */
export type Locate = (path: Path) => InputLocation & { readonly source?: string };

/** `clientBuffer`, `client-buffer` and `Client Buffer` are one key. */
const spelling = (key: string): string => key.toLowerCase().replace(/[-_\s]/g, '');

/** A value in a settings file that knows its place, so that any complaint about it names the line. */
export class Entry {
  /** The value as parsed, not yet checked. */
  readonly value: unknown;
  readonly #locate: Locate;
  readonly #path: Path;

  constructor(value: unknown, locate: Locate, path: Path = []) {
    this.value = value;
    this.#locate = locate;
    this.#path = path;
  }

  /** The file, and the line of this value's key where that is known. */
  get location(): InputLocation {
    const { file, line } = this.#locate(this.#path);
    return { file, line };
  }

  /** Whether the value is keys with values, and not a list or a plain value. */
  get isRecord(): boolean {
    return typeof this.value === 'object' && this.value !== null && !Array.isArray(this.value);
  }

  /** An error that names this value's file, line and key. The caller throws it. */
  error(reason: string): InputError {
    const key = this.#path.findLast((step) => typeof step === 'string');
    return new InputError(key === undefined ? reason : `${key}: ${reason}`, this.location);
  }

  /** Runs `work`, and gives this place to an `InputError` that has none. */
  within<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError && error.location.file === undefined
        ? this.error(error.reason)
        : error;
    }
  }

  /**
   * The value as parsed by `kind`, such as one of `VALUES` or a protocol's option. An error names this place.
   */
  read<Value>(kind: { parse(value: unknown): Value }): Value {
    return this.within(() => kind.parse(this.value));
  }

  /** A name. One that looks like a number, such as 007, stays as it was typed. */
  text(): string {
    const { value } = this;
    if (typeof value === 'number' || typeof value === 'boolean') {
      return this.#locate(this.#path).source ?? String(value);
    }
    if (typeof value !== 'string' || value.trim() === '') throw this.error('must be some text');
    return value.trim();
  }

  /** The items of a list. A lone value is a list of one. */
  list(): Entry[] {
    if (!Array.isArray(this.value)) return [this];
    if (this.value.length === 0) throw this.error('the list is empty');
    return this.value.map((item, index) => new Entry(item, this.#locate, [...this.#path, index]));
  }

  /** The keys and values of a record. A key with no value counts as left out. */
  entries(): [key: string, entry: Entry][] {
    if (!this.isRecord) throw this.error('expected keys with values, such as "name: value"');
    return Object.entries(this.value as object)
      .filter(([, value]) => value !== null)
      .map(([key, value]) => [key, new Entry(value, this.#locate, [...this.#path, key])]);
  }

  /** The values under `keys`. Any other key is refused, since a misspelt one would silently do nothing. */
  fields<Key extends string>(
    keys: readonly Key[],
    aliases: Readonly<Record<string, Key>> = {},
  ): Partial<Record<Key, Entry>> {
    const known = new Map([...keys.map((key) => [spelling(key), key] as const), ...Object.entries(aliases)]);
    const fields: Partial<Record<Key, Entry>> = {};
    for (const [written, entry] of this.entries()) {
      const key = known.get(spelling(written));
      if (key === undefined) {
        const choices = keys.length > 0 ? `the keys are: ${keys.join(', ')}` : 'it takes none';
        const nearest = nearestName(written, keys);
        throw new InputError(
          `there is no key ${quote(written)} here (${choices})${nearest ? `. Did you mean ${nearest}?` : ''}`,
          entry.location,
        );
      }
      if (fields[key]) throw entry.error(`${key} is given twice`);
      fields[key] = entry;
    }
    return fields;
  }
}
