import type { InputLocation, Limits } from '@rondocast/model';

/** One title as an operator lists it. It has a file or a length, its own or the listing's. */
export interface ListedTitle {
  readonly name?: string;
  /** Relative to the listing. */
  readonly file?: string;
  readonly length?: number;
  readonly bitsPerSecond?: number;
  readonly requestRate?: number;
  /** Any measure in proportion to its requests, such as views last month. */
  readonly popularity?: number;
  readonly location: InputLocation;
}

/** What an operator says of a catalogue, before any video or log is read. Seconds and bits a second. */
export interface Listing {
  /** Absent when they are to be taken from the log. */
  readonly titles?: readonly ListedTitle[];
  /** For titles that have no file and give none of their own. */
  readonly length?: number;
  readonly bitsPerSecond?: number;
  /** Requests a second for all titles together. */
  readonly requestRate?: number;
  /** The path of a request log, relative to the listing. */
  readonly requests?: string;
  readonly link?: number;
  readonly limits: Omit<Limits, 'maxChannels'>;
  readonly notices: readonly string[];
}

export const MOST_TITLES = 100_000;
export const TOO_MANY_TITLES = 'the catalogue is past the limit of 100,000 titles';
