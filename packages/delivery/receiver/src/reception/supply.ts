import type { Moment } from '../alarm.js';
import type { TitleFile } from '../outline.js';
import type { Cursor } from '../players/cursor.js';
import { reachOf } from '../players/reach.js';
import type { SegmentIndex, Segment } from '../players/segment-index.js';
import type { Stretch } from '../players/stretch.js';
import { Checker } from '../store/checker.js';
import { Hashes } from '../store/hashes.js';
import { Holdings } from '../store/holdings.js';
import { NOTICE_SECONDS } from './bookings.js';
import type { Context } from './context.js';
import { Downloader } from './downloader.js';
import { DownloadPlanner, type Need } from './download-planner.js';
import { Multicast } from './multicast.js';
import type { Schedule } from './schedule.js';
import { Wants, type WantsEvents } from './wants.js';

/** How many files one cursor has on their way at a time. Two hide the time of a round trip. */
const FILES_AT_ONCE = 2;
/**
 * A player is taken to be the only one after it has played for `least` seconds, and the gateway has heard no
 * multicast for `quiet` seconds.
 */
const ALONE_SECONDS = { least: 3, quiet: 30 };
/**
 * The largest share of a file that is repaired rather than sent again. Each gateway loses different packets, but when
 * the server stops in the middle of a file all lack the same bytes, and one more multicast serves them all.
 */
const MOST_MENDED = { afterLoss: 0.5, afterOutage: 0.05 };

/** What the players of a title want at one moment. */
export interface Demand {
  readonly stretches: ReadonlySet<Stretch>;
  readonly schedule: Schedule | undefined;
  /** Files that are wanted now and have no cursor, such as init segments. */
  readonly loose: readonly TitleFile[];
  /** Whether a schedule's file is worth repairing. */
  readonly isPlayed: (file: TitleFile) => boolean;
  /** Whether a player is far enough on to be given a segment. */
  readonly allows: (stretch: Stretch, segment: Segment) => boolean;
}

/** Gets the files that players want into the store, checked: by schedule, by deadline, or by plain HTTP. */
export class Supply {
  readonly holdings = new Holdings();
  readonly checker: Checker;
  /** Absent if there is no server to ask, or the title does not take wants. */
  readonly wants: Wants | undefined;
  readonly #context: Context;
  readonly #segmentIndex: SegmentIndex;
  readonly #planner: DownloadPlanner;
  readonly #multicast: Multicast;
  readonly #downloader: Downloader | undefined;
  /** Files that have begun to come by multicast and are not whole, and whether the server has been lost since. */
  readonly #arriving = new Map<TitleFile, boolean>();

  constructor(context: Context, segmentIndex: SegmentIndex, refused: WantsEvents['refused']) {
    const { outline, layout, store, source, settings, signal, ring } = context;
    const { server } = source;
    this.#context = context;
    this.#segmentIndex = segmentIndex;
    const fetchHashes = async (from: number, to: number): Promise<Buffer> =>
      (await server?.hashes(outline, from, to, signal)) ?? Buffer.alloc(0);
    this.checker = new Checker(context, new Hashes(layout, fetchHashes));
    const distrusts = (file: TitleFile): boolean => this.checker.distrusts(file);
    const hasMost = (file: TitleFile, lacking: number): boolean => this.#hasMost(file, lacking);
    const joinedAt = ({ track }: TitleFile): number => this.#multicast.joinedAt(track);
    const gaps = (file: TitleFile): ReturnType<typeof store.gaps> => {
      this.#multicast.salvage(file);
      return store.gaps(file);
    };
    this.#planner = new DownloadPlanner({ gaps, distrusts, hasMost, joinedAt }, (askedAt) => {
      this.#multicast.hearing.miss(askedAt, settings.platform.clock.now());
      ring();
    });
    this.#multicast = new Multicast(context, {
      heard: (file, now) => {
        this.#planner.hear(file, now);
        if (!this.#arriving.has(file) && !store.isWhole(file)) this.#arriving.set(file, false);
      },
      distrusts,
    });
    this.#downloader = server && new Downloader(context, server, this.#planner, () => this.wants?.restate());
    const returned = (): void => this.#downloader?.cancelAll();
    const lost = (): void => {
      for (const file of this.#arriving.keys()) {
        this.#arriving.set(file, true);
        this.#note(file);
      }
    };
    if (server && outline.takesWants)
      this.wants = new Wants(context, server, this.holdings, { refused, lost, returned });
    for (const file of layout.files) this.#note(file);
    store.onChange = (file) => {
      this.#note(file);
      this.checker.check(file);
      ring();
    };
  }

  /** Multicast that was sent for this gateway has not arrived, and none has since. */
  get isBlocked(): boolean {
    return this.#multicast.hearing.blocked;
  }

  update(demand: Demand, moment: Moment): void {
    const { stretches, schedule, loose, isPlayed } = demand;
    const { wants } = this;
    const multicast = this.#multicast;
    multicast.excuseOutages(moment.now);
    const byDeadline = [...stretches].filter(({ onSchedule }) => !onSchedule);
    wants?.update(byDeadline, multicast.hearing.takesMulticast(moment), moment);
    const session = schedule?.timeline?.tuning.session ?? wants?.session;
    if (session) multicast.follow(session);
    const overdue = schedule?.overdue(isPlayed, multicast.hearing, moment) ?? [];
    const needs = [...stretches].flatMap((stretch) =>
      [...stretch.cursors].flatMap((cursor) => this.#needsOf(stretch, cursor, demand, moment)),
    );
    for (const file of loose) {
      const way = wants && file.duration === undefined ? 'pull' : 'bytes';
      if (this.#lacks(file)) needs.push({ file, due: moment.now, way });
    }
    const untilRepeated = !this.#downloader && overdue.length + needs.length > 0;
    const tracks = Array.from(wants?.bookings.all.keys() ?? [], ({ track }) => track);
    multicast.keep(schedule?.groups(untilRepeated, moment) ?? [], wants?.session, tracks, moment);
    this.#downloader?.dispatch([...needs, ...overdue, ...this.#ordered()], moment);
  }

  /** Resolves when the server has been told. */
  async close(now: number): Promise<void> {
    this.#multicast.close(now);
    await Promise.all([this.wants?.close(now), this.checker.idle()]);
  }

  #needsOf(stretch: Stretch, cursor: Cursor, { schedule, allows }: Demand, moment: Moment): Need[] {
    // A file that is sent early cannot be shared with viewers who come later. So a file that the player has not asked
    // for is left until it is nearly due, unless the player is known to be the only one.
    const isAlone =
      stretch.playhead.played > ALONE_SECONDS.least &&
      moment.now - this.#multicast.hearing.heardAt > ALONE_SECONDS.quiet;
    const ahead = this.#context.settings.margin + NOTICE_SECONDS;
    const worthGetting = (segment: Segment): boolean =>
      isAlone ? allows(stretch, segment) : stretch.reaches(segment.start - ahead, moment);
    const lacking = reachOf(cursor, worthGetting).filter(({ file }) => this.#lacks(file));
    return lacking.slice(0, FILES_AT_ONCE).flatMap(({ file, start }): Need[] => {
      const due = stretch.playhead.timeOf(start);
      if (stretch.onSchedule) return schedule?.hasPassed(file) ? [{ file, due, way: 'bytes' }] : [];
      if (!this.wants) return [{ file, due, way: 'bytes' }];
      const { session, bookings } = this.wants;
      const ready =
        session && bookings.all.get(cursor)?.granted && this.#multicast.isReady(session, file.track);
      return ready ? [{ file, due, way: 'pull', cursor: cursor.id }] : [];
    });
  }

  /** The files that the server has told the gateway to fetch, for as long as a cursor is on its way to them. */
  #ordered(): Need[] {
    const { layout, store } = this.#context;
    const needs: Need[] = [];
    for (const index of this.wants?.toFetch ?? []) {
      const file = layout.files.at(index);
      const segment = file && !store.isWhole(file) ? this.#segmentIndex.segmentOf(file) : undefined;
      const before = needs.length;
      for (const { stretch, next } of segment ? (this.wants?.bookings.all.values() ?? []) : []) {
        // A server that works ahead on a busy link may order a file from any distance.
        if (segment?.trackSegments === next.trackSegments && segment.start >= next.start) {
          needs.push({ file: segment.file, due: stretch.playhead.timeOf(segment.start), way: 'pull' });
        }
      }
      if (needs.length === before) this.wants?.toFetch.delete(index);
    }
    return needs;
  }

  /** Whether bytes of `file` are lacking. Either way, it sees to it that the file will be checked. */
  #lacks(file: TitleFile): boolean {
    const whole = this.#context.store.isWhole(file);
    if (whole) this.checker.check(file);
    else this.checker.expect(file);
    return !whole;
  }

  #hasMost(file: TitleFile, lacking: number): boolean {
    return (
      lacking <= file.bytes * (this.#arriving.get(file) ? MOST_MENDED.afterOutage : MOST_MENDED.afterLoss)
    );
  }

  /** Updates the holdings and the download planner from what the store now has of `file`. */
  #note(file: TitleFile): void {
    const lacking = this.#context.store.gaps(file).reduce((sum, [start, end]) => sum + end - start, 0);
    const segment = this.#segmentIndex.segmentOf(file);
    if (segment) this.holdings.set(segment, this.#hasMost(file, lacking));
    if (lacking === 0) this.#arriving.delete(file);
    if (lacking === 0 || lacking === file.bytes) this.#planner.reset(file);
  }
}
