/// <reference types="node" />
import { INPUT_LIMITS, InputError } from '@rondocast/model';
import { type Bytes, loadBytes } from './bytes.js';
import { decodeChunks } from './decode.js';

/** How to read a text file. */
export interface TextOptions {
  /** The name to give in errors. */
  readonly file?: string;
  /** Count damaged rows in a notice, where the default is to refuse the file at the first. */
  readonly skipBadRows?: boolean;
}

/** One line of a text file. */
export interface Line {
  /** Counted from 1. */
  readonly line: number;
  /** Without its line end. */
  readonly text: string;
}

const MOST_SKIPPED_ROWS = 1_000_000;
/**
 * The most blank or comment lines in a row, which is more than a spreadsheet can export. Without a limit, a
 * small gzip file of such lines would take minutes to search for rows.
 */
const MOST_IDLE_LINES = 2_000_000;
const LEGACY = 'Some text is not UTF-8, so the Windows-1252 encoding is assumed for it.';
const CTRL_Z = '\x1a';

/** A file being read: its lines, and what its reader has to tell the user. */
export class TextFile {
  readonly #chunks: readonly Uint8Array[];
  readonly #options: TextOptions;
  readonly #notices = new Set<string>();
  #skipped = 0;
  #firstSkipped = '';

  private constructor(chunks: readonly Uint8Array[], options: TextOptions) {
    this.#chunks = chunks;
    this.#options = options;
  }

  /**
   * Loads the content, and unpacks it if it is gzipped. Throws `InputError` if it is too large or the gzip
   * data is damaged.
   */
  static async open(bytes: Bytes, options: TextOptions = {}): Promise<TextFile> {
    return new TextFile(await loadBytes(bytes, options.file), options);
  }

  /** The lines that are not blank. Each call starts again at the top. */
  *lines(): Generator<Line> {
    let line = 0;
    let lastContent = 0;
    for (const batch of this.#batches()) {
      for (const text of batch) {
        line++;
        if (text.length > INPUT_LIMITS.lineBytes / 3) this.#requireShort(text, line);
        const lead = text.trimStart().charAt(0);
        if (!'#%`'.includes(lead) && !text.startsWith('//')) lastContent = line;
        else if (line - lastContent > MOST_IDLE_LINES)
          throw this.error('2 million lines in a row are blank or comments', lastContent + 1);
        if (lead !== '' && text !== CTRL_Z) yield { line, text };
      }
    }
  }

  /** Whether more than `count` lines hold a digit and no `#`. Far quicker than finding out by reading them. */
  hasMoreRowsThan(count: number): boolean {
    if (this.#chunks.reduce((size, chunk) => size + chunk.length, 1) / 2 <= count) return false;
    let rows = 0;
    let digit = false;
    let comment = false;
    for (const text of decodeChunks(this.#chunks, this.#options.file)) {
      for (let at = 0; at < text.length; at++) {
        const code = text.charCodeAt(at);
        if (code >= 0x30 && code <= 0x39) digit = true;
        else if (code === 0x23) comment = true;
        else if (code === 0x0a || code === 0x0d) {
          if (digit && !comment && ++rows > count) return true;
          digit = comment = false;
        }
      }
    }
    return digit && !comment && rows === count;
  }

  /** Tells the user of an assumption, once. */
  notify(notice: string): void {
    this.#notices.add(notice);
  }

  /** The assumptions made so far, and last a count of the rows that were skipped, if any were. */
  get notices(): string[] {
    if (this.#skipped === 0) return [...this.#notices];
    const which = this.#skipped === 1 ? '1 damaged row, on' : `${this.#skipped} damaged rows, the first on`;
    return [...this.#notices, `Skipped ${which} ${this.#firstSkipped}.`];
  }

  /** An error that names this file. */
  error(reason: string, line?: number): InputError {
    const hint = this.#notices.has(LEGACY) ? '. Some text is not UTF-8, which may be the cause' : '';
    return new InputError(reason + hint, { file: this.#options.file, line });
  }

  /** Reports a damaged row. Throws, unless such rows are to be skipped. */
  reject(line: number, reason: string): void {
    if (!this.#options.skipBadRows) throw this.error(`${reason} (--skip-bad-rows skips such rows)`, line);
    if (this.#skipped++ === 0) this.#firstSkipped = `line ${line}: ${reason}`;
    if (this.#skipped > MOST_SKIPPED_ROWS) {
      throw this.error(`over a million rows are damaged, the first on ${this.#firstSkipped}`);
    }
  }

  *#batches(): Generator<string[]> {
    const onLegacy = (): void => this.notify(LEGACY);
    let rest = '';
    for (const piece of decodeChunks(this.#chunks, this.#options.file, onLegacy)) {
      const text = rest + piece;
      // A carriage return at the very end may be the first half of a line end.
      const held = text.endsWith('\r') ? '\r' : '';
      const whole = held ? text.slice(0, -1) : text;
      const batch = whole.split(whole.includes('\r') ? /\r\n?|\n/ : '\n');
      rest = batch.pop() ?? '';
      if (rest.length > INPUT_LIMITS.lineBytes) batch.push(rest);
      rest += held;
      yield batch;
    }
    yield [rest.replace(/\r$/, '')];
  }

  #requireShort(text: string, line: number): void {
    if (new TextEncoder().encode(text).length > INPUT_LIMITS.lineBytes) {
      throw this.error('the line is past the limit of 1 MB', line);
    }
  }
}

/** Some of a user's text, fit to go in a one-line message. */
export function quote(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return `"${shown.replace(/\p{Cc}/gu, '\ufffd')}"`;
}

/**
 * Whether a line is a comment, or the fence of a pasted code block. A spreadsheet's `#N/A` is not: it is a
 * damaged value.
 */
export function isComment(text: string): boolean {
  return /^\s*(?:#(?!N\/A|[A-Z/0]+[!?]|#{4,}\s*[,;\t])|\/\/|%|```)/.test(text);
}

/** The first `count` items, or the first `count` of those that are `wanted`. */
export function take<Item>(items: Iterable<Item>, count: number, wanted?: (item: Item) => boolean): Item[] {
  const taken: Item[] = [];
  for (const item of items) {
    if ((!wanted || wanted(item)) && taken.push(item) === count) break;
  }
  return taken;
}
