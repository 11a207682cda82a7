import {
  ALL_CHANNELS,
  type Limits,
  type MediaRange,
  type Output,
  type Request,
  type Scheduler,
  stretchStop,
  TIME_TOLERANCE,
  type Video,
  type ViewerEvent,
} from '@rondocast/model';
import { CappedLink } from './capped.js';
import { JustInTime } from './just-in-time.js';
import { cutEvenly, piecesBefore } from './pieces.js';
import type { Run, Sender } from './sender.js';
import { Streams } from './streams.js';
import { type Cursor, Listener, Track } from './track.js';

/** One title of a {@link DeadlineScheduler}. */
export interface DeadlineTitle {
  /** The media to send. */
  readonly video: Video;
  /** Seconds from a request or a jump to its first picture. */
  readonly wait: number;
  /** The limit on the wait, if there is one. A stretch that starts later than that is cut short: see `stretchStop`. */
  readonly longestWait?: number;
  /** Seconds of media in a piece. */
  readonly pieceLength: number;
  /** Receives this title's transmissions, and the answers to its viewers. */
  readonly output: Output;
}

interface OpenTitle extends DeadlineTitle {
  readonly sender: Sender;
  readonly streams: Streams;
}

interface Viewer {
  readonly listener: Listener;
  /** The stretch that it is playing, and when it asked for it. */
  playing?: { readonly cursor: Cursor; readonly asked: number };
  /** When the last stretch that it played stops. The next cannot start sooner. */
  stop: number;
}

/**
 * Sends each piece once, when its first present viewer needs it. Under a cap all titles share one link: a
 * newcomer who does not fit is refused, and a jump waits until it does.
 */
export class DeadlineScheduler implements Scheduler {
  readonly #titles: readonly DeadlineTitle[];
  readonly #link: CappedLink | undefined;
  /** Only titles that were asked for cost anything. */
  readonly #open = new Map<number, OpenTitle>();
  readonly #viewers = new Map<number, Viewer>();
  #now = 0;

  constructor(titles: readonly DeadlineTitle[], cap: Pick<Limits, 'link' | 'maxChannels'> = {}) {
    this.#titles = titles;
    if (Math.min(cap.link ?? Infinity, cap.maxChannels ?? Infinity) === Infinity) return;
    this.#link = new CappedLink(cap, {
      slot: titles.reduce((least, { pieceLength }) => Math.min(least, pieceLength), Infinity),
      wait: titles.reduce((least, { wait }) => Math.min(least, wait), Infinity),
      bitsPerSecond: titles.reduce((most, { video }) => Math.max(most, video.bitsPerSecond), 0),
    });
  }

  /**
   * Admits the viewer to start after the title's wait, or refuses it if the link is full. It answers at once.
   */
  request(request: Request): void {
    const { output } = this.#titles[request.title];
    const viewer = this.#listen(request);
    const cursor = this.#play(viewer, request, 0, 0);
    if (cursor) {
      const listens = [{ channel: ALL_CHANNELS, start: request.time, end: Infinity }];
      output.admit(request.viewer, {
        play: cursor.play,
        listens,
        ...(cursor.from > 0 && { from: cursor.from }),
      });
    } else {
      this.#viewers.delete(request.viewer);
      output.refuse(request.viewer, { reason: 'the link is full' });
    }
  }

  /** The new stretch starts no sooner than `notBefore`. */
  seek(request: Request, notBefore = 0): void {
    const viewer = this.#viewers.get(request.viewer);
    if (!viewer) return;
    const stop = this.#stop(viewer, request);
    const cursor = this.#play(viewer, request, Math.max(notBefore, stop), Infinity);
    if (cursor)
      this.#titles[request.title].output.admit(request.viewer, {
        play: cursor.play,
        from: cursor.from,
        listens: [],
      });
  }

  /** Stops sending for the viewer's current stretch. The viewer goes on listening. */
  pause(event: ViewerEvent): void {
    const viewer = this.#viewers.get(event.viewer);
    if (viewer) this.#stop(viewer, event);
  }

  /** As `pause`, and forgets the viewer. */
  leave(event: ViewerEvent): void {
    this.pause(event);
    this.#viewers.delete(event.viewer);
  }

  /** Decides all that starts before `time`, and hands it to the outputs. */
  advance(time: number): void {
    for (const title of this.#open.keys()) this.#reach(title, time);
    for (const { streams } of this.#open.values()) streams.flush();
  }

  /** For a viewer whom another scheduler serves for now: it hears all that is sent, and may `seek` later. */
  listen(request: Request): void {
    this.#listen(request);
  }

  /** Moves the clock on to `time` as `advance` does, but may keep back what it decides until the next `advance`. */
  reach(time: number): void {
    this.#now = Math.max(this.#now, time);
  }

  /** Another scheduler has now finished a copy of `piece` that it began at `sentAt`, on a channel that all hear. */
  overhear(title: number, piece: number, sentAt: number): void {
    this.#reach(title, this.#now).sender.overhear(piece, sentAt);
  }

  #listen({ viewer: id, title, time }: Request): Viewer {
    const viewer = { listener: new Listener(this.#reach(title, time).sender.track, time), stop: 0 };
    this.#viewers.set(id, viewer);
    return viewer;
  }

  #play(viewer: Viewer, request: Request, notBefore: number, patience: number): Cursor | undefined {
    const { title, time, from = 0, holds = [] } = request;
    const { sender, wait } = this.#reach(title, time);
    for (const range of holds) hold(sender, viewer.listener, range);
    const cursor = sender.play(viewer.listener, from, Math.max(time + wait, notBefore, this.#now), patience);
    viewer.playing = cursor && { cursor, asked: time };
    return cursor;
  }

  /** Ends the viewer's stretch, and gives the time until which it goes on playing. */
  #stop(viewer: Viewer, { title, time }: ViewerEvent): number {
    const { sender, longestWait } = this.#reach(title, time);
    if (!viewer.playing) return viewer.stop;
    const { cursor, asked } = viewer.playing;
    viewer.playing = undefined;
    const stop = stretchStop({ asked, play: cursor.play }, time, longestWait);
    const isPlayed = stop > cursor.play;
    sender.cut(cursor, isPlayed ? piecesBefore(sender.track.pieces, stop - cursor.offset) : 0);
    if (isPlayed) viewer.stop = stop;
    return viewer.stop;
  }

  /** The title, with all decided that starts before `time`. Titles that share no link are left where they are. */
  #reach(index: number, time: number): OpenTitle {
    const title = this.#open.get(index) ?? this.#openTitle(index);
    this.#now = Math.max(this.#now, time);
    title.sender.advance(this.#now);
    return title;
  }

  #openTitle(index: number): OpenTitle {
    const { video, pieceLength, output } = this.#titles[index];
    const track = new Track(cutEvenly(video, pieceLength));
    const streams = new Streams((transmission) => output.send(transmission));
    const send = (run: Run): void => streams.add(run);
    const sender = this.#link?.senderFor(track, video, send) ?? new JustInTime(track, send);
    const title = { ...this.#titles[index], sender, streams };
    this.#open.set(index, title);
    return title;
  }
}

/** Only the pieces that lie wholly within the range count. */
function hold(sender: Sender, listener: Listener, [from, to]: MediaRange): void {
  const { pieces } = sender.track;
  for (let piece = piecesBefore(pieces, from); pieces.edges[piece + 1] <= to + TIME_TOLERANCE / 10; piece++) {
    sender.hold(listener, piece);
  }
}
