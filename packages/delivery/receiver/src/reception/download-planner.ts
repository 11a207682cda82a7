import { type Range, REPAIR_LIMITS } from '@rondocast/wire';
import type { Moment } from '../alarm.js';
import { endOf, type TitleFile } from '../outline.js';

/** Once the server says that it has multicast a file, packets still on their way arrive within this time. */
const SETTLE_SECONDS = 0.25;
/**
 * The server may send more urgent files between two objects of one file. So if the deadline allows, the gateway
 * waits up to this long after the last packet before it asks for the rest.
 */
const LONGEST_QUIET_SECONDS = 2;
/** The longest that arriving packets can postpone a request, so that forged ones cannot do so for ever. */
const LONGEST_LISTEN_SECONDS = 10;
/** Joining a group takes at most this long. What a gateway misses until then was not lost on the way. */
const JOIN_SECONDS = 1;
/**
 * A request that is no longer needed is cancelled only after this long. It often ends by itself first, which keeps
 * its connection open.
 */
const CANCEL_SECONDS = 0.5;

/** A file that the gateway should get now. */
export interface Need {
  readonly file: TitleFile;
  /** When a player would have to wait for it. */
  readonly due: number;
  /** `pull` lets the server choose between HTTP and multicast. `overdue` is what a schedule has failed to bring. */
  readonly way: 'pull' | 'bytes' | 'overdue';
  readonly cursor?: number;
  /** Only the bytes of the title before this offset are needed yet. */
  readonly upTo?: number;
}

/** One request to the server. */
export interface Download {
  readonly need: Need;
  readonly startedAt: number;
  /** Absent for a pull. */
  readonly ranges?: readonly Range[];
  /** Whether it repairs a loss, that is, fetches what multicast should have brought. */
  readonly mends: boolean;
}

/** What is known of the files. */
export interface FileStates {
  /** The ranges that a file lacks, counting every packet that has come. */
  gaps(file: TitleFile): Range[];
  distrusts(file: TitleFile): boolean;
  /** Whether so little is lacking that it is better repaired over HTTP than multicast again. */
  hasMost(file: TitleFile, lackingBytes: number): boolean;
  /** When the gateway set out to join the group that carries the file. */
  joinedAt(file: TitleFile): number;
}

interface Progress {
  download?: Download;
  neededAt?: number;
  firstHeardAt?: number;
  heardAt?: number;
  /** The pull that the server answered by saying that it had multicast the file. */
  announced?: { readonly time: number; readonly askedAt: number; judged: boolean };
  restUntil?: number;
}

/** The first of `gaps` before `upTo`, as many as one request may ask for. */
function batchOf(gaps: readonly Range[], upTo: number): Range[] {
  const batch: Range[] = [];
  let room: number = REPAIR_LIMITS.bytes;
  for (const [start, gapEnd] of gaps.slice(0, REPAIR_LIMITS.ranges)) {
    const end = Math.min(gapEnd, upTo, start + room);
    if (end <= start) break;
    batch.push([start, end]);
    room -= end - start;
  }
  return batch;
}

/** Decides how and when each file that is needed is asked for. A file has one request at a time. */
export class DownloadPlanner {
  readonly #fileStates: FileStates;
  readonly #onMiss: (askedAt: number) => void;
  readonly #files = new Map<TitleFile, Progress>();
  /** The downloads under way, and since when nobody has needed each. */
  readonly #running = new Map<Download, number | undefined>();

  /** `onMiss` is called when nothing came of a file that the server multicast. */
  constructor(fileStates: FileStates, onMiss: (askedAt: number) => void) {
    this.#fileStates = fileStates;
    this.#onMiss = onMiss;
  }

  /** A packet of `file` has come. */
  hear(file: TitleFile, now: number): void {
    const progress = this.#progressOf(file);
    progress.firstHeardAt ??= now;
    progress.heardAt = now;
  }

  /** The file is whole, or has been dropped. What was recorded of its packets is forgotten. */
  reset(file: TitleFile): void {
    const download = this.#files.get(file)?.download;
    if (download) this.#files.set(file, { download });
    else this.#files.delete(file);
  }

  /** The downloads to start and to cancel. Of several needs of one file, the most urgent counts. */
  plan(needs: readonly Need[], moment: Moment): { start: Download[]; cancel: Download[] } {
    const needed = new Map<TitleFile, Need>();
    for (const need of needs) {
      if (need.due < (needed.get(need.file)?.due ?? Infinity)) needed.set(need.file, need);
    }
    const cancel: Download[] = [];
    for (const [download, since = moment.now] of this.#running) {
      const wanted = needed.has(download.need.file);
      this.#running.set(download, wanted ? undefined : since);
      if (!wanted && moment.reached(since + CANCEL_SECONDS)) cancel.push(download);
    }
    const start = [...needed.values()].flatMap((need) => this.#downloadFor(need, moment) ?? []);
    for (const download of start) {
      this.#progressOf(download.need.file).download = download;
      this.#running.set(download, undefined);
    }
    return { start, cancel };
  }

  /** A download is over. After a failure, its file is left alone for `rest` seconds. */
  end(download: Download, now: number, { announced = false, rest = 0 }): void {
    const progress = this.#progressOf(download.need.file);
    this.#running.delete(download);
    progress.download = undefined;
    progress.restUntil = now + rest;
    if (announced) progress.announced = { time: now, askedAt: download.startedAt, judged: false };
  }

  #downloadFor(need: Need, moment: Moment): Download | undefined {
    const { file, due, way, upTo = endOf(file) } = need;
    const progress = this.#progressOf(file);
    const { download, heardAt = -Infinity, announced, restUntil = -Infinity } = progress;
    progress.neededAt ??= moment.now;
    if (download || !moment.reached(restUntil)) return undefined;
    const spare = Math.min(LONGEST_QUIET_SECONDS, Math.max(SETTLE_SECONDS, (due - heardAt) / 3));
    const quietAt = Math.min(heardAt + spare, progress.neededAt + LONGEST_LISTEN_SECONDS);
    if (way !== 'overdue' && !moment.reached(announced ? announced.time + SETTLE_SECONDS : quietAt))
      return undefined;
    const gaps = this.#fileStates.gaps(file);
    const lacking = gaps.reduce((sum, [start, end]) => sum + end - start, 0);
    if (announced && !announced.judged && lacking === file.bytes) this.#onMiss(announced.askedAt);
    if (announced) announced.judged = true;
    const startedAt = moment.now;
    const hasMost = this.#fileStates.hasMost(file, lacking);
    if (way === 'pull' && !hasMost && !announced && !this.#fileStates.distrusts(file)) {
      return { need, startedAt, mends: false };
    }
    const ranges = batchOf(gaps, upTo);
    const wasMulticast = announced !== undefined || (hasMost && heardAt > -Infinity);
    // The server limits repairs to a small share of its link, which is too slow for a player that is just starting.
    // So bytes that were missed by joining late are not requested as a repair.
    const joinedLate = (progress.firstHeardAt ?? Infinity) < this.#fileStates.joinedAt(file) + JOIN_SECONDS;
    const mends = way === 'overdue' || (wasMulticast && !joinedLate);
    return ranges.length > 0 ? { need, startedAt, ranges, mends } : undefined;
  }

  #progressOf(file: TitleFile): Progress {
    const progress = this.#files.get(file) ?? {};
    this.#files.set(file, progress);
    return progress;
  }
}
