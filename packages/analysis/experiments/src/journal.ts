import { appendFileSync, closeSync, fstatSync, openSync, readFileSync, rmSync } from 'node:fs';
import { InputError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { isOutcome, type Outcome } from './outcome.js';

const HEADER = '{"format":"rondo.sweep-journal/1"}';

/**
 * The outcomes of a sweep so far, one a line under the job's id. It is only ever appended to, so a kill can spoil
 * no more than its last line, and that job is run again.
 */
export class Journal {
  /** The path that it was opened with. */
  readonly file: string;
  /** The outcomes that it held when it was opened, by job id. */
  readonly saved = new Map<string, Outcome>();
  readonly #descriptor: number;
  #open = true;
  #added = 0;

  /** Opens `file`, or makes it. Throws `InputError` if it is some other kind of file, and leaves that as it was. */
  constructor(file: string) {
    this.file = file;
    this.#descriptor = this.#withFileErrors(() => openSync(file, 'a+'));
    try {
      this.#load();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Whether it holds no outcome, old or new. */
  get isEmpty(): boolean {
    return this.saved.size + this.#added === 0;
  }

  /** Appends the outcome of the job `id` to the file at once. After `close` nothing is written. */
  add(id: string, outcome: Outcome): void {
    this.#added++;
    this.#append(`${JSON.stringify({ id, outcome })}\n`);
  }

  /** Closes the file and keeps it. It is safe to call twice. */
  close(): void {
    if (this.#open) closeSync(this.#descriptor);
    this.#open = false;
  }

  /** Closes and deletes the file. Call it once the results have been saved elsewhere. */
  remove(): void {
    this.close();
    rmSync(this.file, { force: true });
  }

  #load(): void {
    const text = fstatSync(this.#descriptor).isFile() ? readFileSync(this.#descriptor, 'utf8') : undefined;
    if (text !== undefined && HEADER.startsWith(text)) return this.#append(`${HEADER.slice(text.length)}\n`);
    if (!text?.startsWith(HEADER)) {
      const reason =
        'is not a sweep journal that this version reads; move it, or choose another with --journal';
      throw new InputError(reason, { file: this.file });
    }
    for (const line of text.split('\n')) {
      const { id, outcome } = parseLine(line);
      if (typeof id === 'string' && isOutcome(outcome)) this.saved.set(id, outcome);
    }
    if (!text.endsWith('\n')) this.#append('\n');
  }

  #append(text: string): void {
    if (this.#open) this.#withFileErrors(() => appendFileSync(this.#descriptor, text));
  }

  #withFileErrors<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      throw fileError(error, this.file);
    }
  }
}

function parseLine(line: string): Record<string, unknown> {
  try {
    return (JSON.parse(line) ?? {}) as Record<string, unknown>;
  } catch {
    return {};
  }
}
