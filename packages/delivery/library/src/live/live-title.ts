import { randomBytes } from 'node:crypto';
import { join, resolve } from 'node:path';
import { formatDuration } from '@rondocast/model';
import { type Clock, defaultCacheFolder, messageOf } from '@rondocast/wire';
import { Interleaver } from '../hls/interleaver.js';
import type { Presentation } from '../hls/presentation.js';
import { digestOf } from '../fingerprints.js';
import { readSlice, type Slice } from '../hls/slices.js';
import { KEY_BYTES } from '../hls/sources.js';
import type { OpenOptions } from '../titles/open.js';
import { partAt } from '../titles/parts.js';
import { bestVariantOf, type Heading, Title } from '../titles/title.js';
import { type ReadPosition, Journal, type JournalEntry } from './journal.js';
import { type KeptFile, TrackReader } from './track-reader.js';

/** How often the encoder's playlist is read. */
export const POLL_SECONDS = 0.2;
/** An encoder may be this much later than its target duration without causing a gap. */
const ENCODER_SLACK_SECONDS = 1;

/** How to open a live event. */
export interface LiveOptions extends OpenOptions {
  /** Seconds that the event is expected to last. Default: 2 hours. */
  readonly forecast?: number;
  /** Seconds without a new segment after which the event counts as over. Default: 10 minutes. */
  readonly longestPause?: number;
  /** Times the wait for the first segment. Default: the system's clock. */
  readonly clock?: Clock;
}

/** A title that an encoder is still writing. Get one from `openLiveTitle`. */
export class LiveTitle extends Title {
  /** Seconds that the event is expected to last. */
  readonly forecast: number;
  readonly #options: LiveOptions;
  readonly #journal: Journal;
  /** The path of each file's copy. */
  readonly #copies: string[];
  readonly #keys: Map<string, Slice>;
  readonly #readers: (TrackReader | undefined)[];
  readonly #interleaver: Interleaver<KeptFile>;

  private constructor(
    heading: Heading,
    readers: (TrackReader | undefined)[],
    journal: Journal,
    options: LiveOptions,
  ) {
    const [copies, keys] = [[] as string[], new Map<string, Slice>()];
    super(
      heading,
      ({ index }, skip, target) => readSlice({ path: copies[index], offset: 0 }, skip, target),
      keys,
    );
    this.#copies = copies;
    this.#keys = keys;
    this.forecast = options.forecast ?? 7200;
    this.#options = options;
    this.#journal = journal;
    this.#readers = readers;
    this.#interleaver = new Interleaver(readers.length);
  }

  /** @internal */
  static async open(name: string, presentation: Presentation, options: LiveOptions): Promise<LiveTitle> {
    // An event is sent by a schedule, which sends every track whether or not it is played.
    const description = bestVariantOf(presentation.description);
    const { root } = presentation;
    const playlists = presentation.playlists.slice(0, description.tracks.length);
    const folder = digestOf([name, resolve(root)]).slice(0, 32);
    const journal = new Journal(join(options.cache ?? defaultCacheFolder(), 'live', folder));
    const readers = playlists.map((playlist, track) =>
      playlist ? new TrackReader({ root, playlist, track }) : undefined,
    );
    const earlier = await journal.read();
    const cursorsOf = (track: number): ReadPosition[] =>
      earlier?.entries.flatMap(({ cursors }) => cursors[track] ?? []) ?? [];
    const resumed = (await readers[0]?.continues(cursorsOf(0))) ? earlier : undefined;
    const { id, entries } = resumed ?? { id: randomBytes(32).toString('hex'), entries: [] };
    await journal.start(id, entries);
    const title = new LiveTitle({ name, id, live: true, ...description }, readers, journal, options);
    if (resumed) readers.forEach((reader, track) => reader?.resume(cursorsOf(track)));
    for (const entry of entries) title.#publish(entry);
    await title.#update(() => 0);
    return title;
  }

  /** Seconds by which sending must trail the encoder, so that each segment exists before it is due. */
  get delay(): number {
    return Math.max(this.#readers[0]?.targetDuration ?? 0, this.layout.longestPart) + ENCODER_SLACK_SECONDS;
  }

  /**
   * Takes in new segments until the event ends. `horizon` gives the media time up to which sending has already
   * been scheduled. A segment that comes too late for its place is put after that time. A pause of the encoder thus
   * becomes a gap with no bytes, and the schedule keeps running for viewers who are still catching up.
   */
  async follow(horizon: () => number, clock: Clock, signal: AbortSignal): Promise<void> {
    const { longestPause = 600 } = this.#options;
    let grewAt = clock.now();
    let trouble: string | undefined;
    let paused = false;
    while (!this.ended && !signal.aborted) {
      const before = this.layout.parts.length;
      const over = clock.now() - grewAt > longestPause;
      try {
        await this.#update(horizon, over);
        trouble = undefined;
      } catch (error) {
        // A single failure may be a playlist that was read while it was being written, so it is not logged.
        if (trouble === undefined) trouble = '';
        else if (trouble !== messageOf(error)) this.#warn('live-fault', (trouble = messageOf(error)));
      }
      if (this.layout.parts.length > before) [grewAt, paused] = [clock.now(), false];
      if (over) {
        this.ended = true;
        this.#warn(
          'live-abandoned',
          `nothing new for ${formatDuration(longestPause)}, so the event is over.`,
        );
      } else if (!paused && !this.ended && horizon() > this.layout.length) {
        paused = true;
        this.#warn('live-paused', 'the encoder has paused. Viewers will wait at this point.');
      }
      await clock.sleep(POLL_SECONDS, signal);
    }
  }

  async #update(horizon: () => number, over = false): Promise<void> {
    const onLoss = (count: number): void =>
      this.#warn('live-loss', `the encoder deleted ${count} segment(s) before they could be copied.`);
    for (const [track, reader] of this.#readers.entries()) {
      for await (const run of reader?.read(this.#journal, onLoss) ?? []) this.#interleaver.push(track, run);
    }
    const final = over || this.#readers.every((reader) => reader?.ended ?? true);
    const awaited = this.heading.tracks.flatMap(({ type }, track) =>
      type === 'audio' && this.#readers[track]?.ended === false ? [track] : [],
    );
    for (let run; (run = this.#interleaver.take(awaited, final));) {
      const { duration, files } = run;
      const peak = (final && this.layout.peakBitsPerSecond) || undefined;
      const start = Math.max(this.layout.length, horizon());
      const entry = {
        part: partAt(start, { duration, files: files.map(({ file }) => file) }, peak),
        copies: files.map(({ copy }) => copy),
        cursors: this.#readers.map(
          (_, track) => files.findLast(({ file }) => file.track === track)?.cursor ?? null,
        ),
      };
      // The journal is written first, so that a restarted server knows every part that a gateway has heard of.
      await this.#journal.append(entry);
      this.#publish(entry);
    }
    this.ended = final;
  }

  #publish({ part, copies }: JournalEntry): void {
    const { folder } = this.#journal;
    this.#copies.push(...copies.map((copy) => join(folder, copy)));
    for (const { key: { name } = {} } of part.files) {
      if (name)
        this.#keys.set(name, { path: join(folder, name), offset: 0, length: KEY_BYTES, version: name });
    }
    this.layout.append(part);
  }

  #warn(event: string, text: string): void {
    this.#options.log?.({ level: 'warn', event, title: this.name, message: `${this.name}: ${text}` });
  }
}
