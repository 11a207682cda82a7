import { join } from 'node:path';
import { InputError } from '@rondocast/model';
import {
  emptyReport,
  Layout,
  type LogEntry,
  type Manifest,
  type Part,
  type PlacedFile,
  type Range,
  RangeSet,
  type Report,
} from '@rondocast/wire';
import { bufferName, TitleBuffer } from './buffer.js';
import { Intake } from './intake.js';
import { batchOf, Repairer } from './repairer.js';
import type { Settings } from './settings.js';
import type { Follower, Source, Subscription, Tuning } from './sources/source.js';
import { Timeline } from './timeline.js';
import { groupsAt, Tuner } from './tuner.js';

const TICK_SECONDS = 0.1;
const CHECKPOINT_SECONDS = 2;
/** With bytes overdue and no packet for this long, multicast is taken to be blocked. */
const SILENCE_SECONDS = 3;
/** Dragging along the seek bar must not make a request for every stop. */
const RENEW_SECONDS = 10;
/** A file that repair gets wrong this often is wrong on the server. */
const MOST_HASH_FAILURES = 4;

/** Receives one title into a buffer on disk. */
export class Viewing implements Follower {
  readonly manifest: Manifest;
  readonly layout: Layout;
  readonly buffer: TitleBuffer;
  /** Settles when the title is whole or the viewing is stopped, and rejects if it cannot go on. */
  readonly done: Promise<void>;
  /** Bytes that an earlier run left in the buffer. */
  readonly resumedBytes: number;
  ended: boolean;
  /** Absent until the request is admitted. */
  timeline: Timeline | undefined;
  /** Seconds from the request to the start of play. */
  wait: number | undefined;
  /** Why the request has not been admitted. */
  notice: string | undefined;
  readonly #source: Source;
  readonly #settings: Settings;
  readonly #stop = new AbortController();
  readonly #report = emptyReport();
  readonly #tuner: Tuner;
  readonly #repairer: Repairer | undefined;
  readonly #subscription: Subscription;
  readonly #requestedAt: number;
  readonly #failures = new Map<number, number>();
  /** Files that failed their hash. They come by repair alone, so that a forger cannot keep spoiling them. */
  readonly #distrusted = new RangeSet();
  #intake: Intake | undefined;
  #tunedAt = Infinity;
  #renewedAt = -Infinity;
  #blocked = false;
  #fault: Error | undefined;

  private constructor(
    manifest: Manifest,
    layout: Layout,
    buffer: TitleBuffer,
    source: Source,
    settings: Settings,
  ) {
    const { clock } = settings.platform;
    const { signal } = this.#stop;
    this.manifest = manifest;
    this.layout = layout;
    this.buffer = buffer;
    this.ended = manifest.ended;
    this.resumedBytes = this.heldBytes;
    this.#source = source;
    this.#settings = settings;
    this.#requestedAt = clock.now();
    this.#tuner = new Tuner(source.address, layout.peakBitsPerSecond, settings, (datagram, tap) =>
      this.#intake?.receive(datagram, tap, clock.now()),
    );
    const repair = source.repair?.bind(source);
    const store = (offset: number, bytes: Uint8Array): void => this.#store('repairBytes', offset, bytes);
    this.#repairer = repair && new Repairer((ranges) => repair(manifest.id, ranges, signal), store, clock);
    // A title that the buffer holds whole needs no request.
    if (this.isComplete()) this.stop();
    this.#subscription = source.follow(this, signal);
    this.done = this.#run();
  }

  /** Asks for the title `name`. Its buffer is a folder inside `buffers`. */
  static async open(name: string, buffers: string, source: Source, settings: Settings): Promise<Viewing> {
    const manifest = await source.manifest(name);
    const layout = new Layout(manifest.parts);
    const buffer = await TitleBuffer.open(join(buffers, bufferName(manifest)), layout);
    await buffer.verify();
    return new Viewing(manifest, layout, buffer, source, settings);
  }

  /** Aborted once nothing more is being received. */
  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  get heldBytes(): number {
    return this.buffer.held.ranges.reduce((sum, [start, end]) => sum + end - start, 0);
  }

  /** The files that this viewer gets. A live event may no longer offer its beginning. */
  get files(): PlacedFile[] {
    const from = this.timeline?.from ?? 0;
    return this.layout.files.filter(({ position, duration }) => position >= from || duration === undefined);
  }

  known(): { parts: number; ended: boolean } {
    return { parts: this.layout.parts.length, ended: this.ended };
  }

  report(): Report {
    return { ...this.#report, stalls: this.timeline?.playhead.stalls ?? 0 };
  }

  isComplete(): boolean {
    return this.ended && this.files.every((file) => this.buffer.isVerified(file));
  }

  grow(parts: readonly Part[], ended: boolean): void {
    for (const part of parts) this.layout.append(part);
    this.ended = ended;
  }

  tune(tuning: Tuning): void {
    const { platform, margin } = this.#settings;
    const { session } = tuning;
    const now = platform.clock.now();
    this.notice = undefined;
    if (this.#intake?.tsi !== session.tsi) {
      this.#intake?.salvage();
      this.#intake = new Intake(session.tsi, this.#report, (offset, bytes) => {
        for (const [start, end] of this.#distrusted.gaps(offset, offset + bytes.length)) {
          this.#store('multicastBytes', start, bytes.subarray(start - offset, end - offset));
        }
      });
      this.#tunedAt = now;
    }
    this.timeline?.retune(tuning);
    this.timeline ??= new Timeline(this.layout, tuning, margin);
    this.wait ??= now - this.#requestedAt + this.timeline.startsAt - this.timeline.now();
    this.#retune();
  }

  /** The player has gone to `file`, and not from the file before it. */
  jump(file: PlacedFile): void {
    if (!this.timeline) return;
    const { playhead } = this.timeline;
    const now = this.timeline.now();
    const ahead = file.position > playhead.position(now);
    playhead.jump(file.position, now);
    if (!ahead || this.buffer.isVerified(file) || now - this.#renewedAt < RENEW_SECONDS) return;
    this.#renewedAt = now;
    this.#subscription.renew();
  }

  stop(): void {
    this.#stop.abort();
  }

  async #run(): Promise<void> {
    const { clock } = this.#settings.platform;
    const { signal } = this.#stop;
    const helpers = [
      this.#subscription.done,
      this.#every(TICK_SECONDS, async () =>
        (await this.buffer.verify()).forEach((file) => this.#distrust(file)),
      ),
      this.#every(CHECKPOINT_SECONDS, () => this.buffer.checkpoint()),
    ].map((work) => work.catch((error: Error) => void (this.#fault ??= error)));
    try {
      for (; !signal.aborted && !this.isComplete(); await clock.sleep(TICK_SECONDS, signal)) {
        if (this.#fault) throw this.#fault;
        this.#retune();
        this.#intake?.sweep(clock.now());
        this.timeline?.playhead.update(this.timeline.now(), (file) => this.buffer.isVerified(file));
        if (this.#repairer) this.#repairer.start(() => this.#overdue());
        else this.#overdue();
      }
    } finally {
      this.stop();
      this.#tuner.keep(new Set());
      this.#intake?.sweep(Infinity);
      await Promise.all([...helpers, this.#repairer?.idle()]);
    }
  }

  /** Work that waits for the disk has a loop of its own, because a join cannot wait. */
  async #every(seconds: number, work: () => Promise<void>): Promise<void> {
    const { signal } = this.#stop;
    for (; !signal.aborted; await this.#settings.platform.clock.sleep(seconds, signal)) await work();
  }

  #retune(): void {
    if (!this.timeline || this.#stop.signal.aborted) return;
    const patience = this.#settings.margin / 2;
    // With no repair, what was lost comes only when its channel repeats it.
    const lacking = !this.#repairer && !this.buffer.held.covers(...this.timeline.scheduled(patience));
    this.#tuner.keep(groupsAt(this.timeline.tuning, lacking ? Infinity : patience));
  }

  #overdue(): Range[] {
    const spans = this.timeline?.overdue(this.#blocked ? 0 : this.#settings.margin / 2) ?? [];
    if (this.#stop.signal.aborted || spans.every((span) => this.buffer.held.covers(...span))) return [];
    this.#intake?.salvage();
    this.#watchSilence();
    return batchOf(this.buffer.held, spans);
  }

  #watchSilence(): void {
    const heardAt = this.#intake?.heardAt ?? -Infinity;
    const blocked = this.#settings.platform.clock.now() - Math.max(heardAt, this.#tunedAt) > SILENCE_SECONDS;
    if (blocked && !this.#blocked) {
      const advice = "Check --interface, the server's --ttl and any firewall";
      const next = this.#repairer ? 'Falling back to HTTP' : 'Still listening';
      this.#say(
        'warn',
        'no-multicast',
        `No multicast is arriving on ${this.#source.address}. ${advice}. ${next}.`,
      );
    }
    this.#blocked = blocked;
  }

  #store(count: 'multicastBytes' | 'repairBytes', offset: number, bytes: Uint8Array): void {
    try {
      if (!this.#fault) this.#report[count] += this.buffer.write(offset, bytes);
      if (count === 'multicastBytes') this.#blocked = false;
    } catch (error) {
      this.#fault = error as Error;
      this.#tuner.keep(new Set());
    }
  }

  #distrust(file: PlacedFile): void {
    const failures = (this.#failures.get(file.index) ?? 0) + 1;
    this.#failures.set(file.index, failures);
    if (this.#report.hashFailures++ === 0) {
      this.#say('warn', 'hash-failed', 'A segment failed its hash, and is being received again.');
    }
    if (!this.#repairer) return;
    this.#distrusted.add(file.offset, file.offset + file.bytes);
    if (failures < MOST_HASH_FAILURES) return;
    throw new InputError(`the server's copy of ${this.manifest.name} has changed since it was hashed`);
  }

  #say(level: LogEntry['level'], event: string, message: string): void {
    this.#settings.log({ level, event, message, title: this.manifest.name });
  }
}
