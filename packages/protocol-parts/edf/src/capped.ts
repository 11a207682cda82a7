import { bitsBefore, type Limits, positionAtBits, TIME_TOLERANCE, type Video } from '@rondocast/model';
import { withLeastDelay } from './least-delay.js';
import type { Run, Sender } from './sender.js';
import { type Sending, SharedLink } from './shared-link.js';
import { Cursor, type Listener, type Track } from './track.js';

/**
 * The slots of wait that a viewer needs to be served through slots alone. One is lost because the request can
 * come anywhere in a slot, one because it can start anywhere in a piece, and one goes to sending the piece.
 */
const SLOTS_OF_NOTICE = 3;

/**
 * With a shorter wait, viewers need openings. Work-ahead then leaves room for `openings` of them, but for at
 * least `share` of the link and at most `most` of it.
 */
const HEADROOM = { openings: 2, share: 0.1, most: 0.5 };

type Cap = Pick<Limits, 'link' | 'maxChannels'>;

/** The share of the link that media takes at this many channels and bits a second. */
function shareOf(
  { link = Infinity, maxChannels = Infinity }: Cap,
  channels: number,
  bitsPerSecond: number,
): number {
  return Math.max(channels / maxChannels, bitsPerSecond / link);
}

/** One capped link, which gives each title a sender. */
export class CappedLink {
  readonly #cap: Cap;
  readonly #slot: number;
  readonly #link: SharedLink;
  readonly #senders = new Map<Track, CappedSender>();

  /** `wait` is the shortest of the titles, and `bitsPerSecond` the highest mean rate. */
  constructor(
    cap: Cap,
    { slot, wait, bitsPerSecond }: { slot: number; wait: number; bitsPerSecond: number },
  ) {
    const openings = HEADROOM.openings * shareOf(cap, 1, bitsPerSecond);
    const needsOpenings = wait < SLOTS_OF_NOTICE * slot - TIME_TOLERANCE;
    this.#cap = cap;
    this.#slot = slot;
    this.#link = new SharedLink({
      slot,
      headroom: needsOpenings ? Math.min(HEADROOM.most, Math.max(HEADROOM.share, openings)) : 0,
      airTime: ({ pieces: { edges, bits } }, piece) =>
        shareOf(cap, edges[piece + 1] - edges[piece], bits[piece]),
      send: (sending) => this.#senders.get(sending.track)?.emit(sending),
    });
  }

  senderFor(track: Track, video: Video, send: (run: Run) => void): Sender {
    const sender = new CappedSender(track, {
      link: this.#link,
      cap: this.#cap,
      slot: this.#slot,
      video,
      send,
    });
    this.#senders.set(track, sender);
    return sender;
  }
}

interface Context {
  readonly link: SharedLink;
  readonly cap: Cap;
  readonly slot: number;
  readonly video: Video;
  readonly send: (run: Run) => void;
}

/**
 * The first pieces of a stretch, when they are due too soon for any slot. They go to the viewer on a stream
 * of its own, at the play rate.
 */
interface Opening {
  readonly run: Run;
  readonly share: number;
}

class CappedSender implements Sender {
  readonly track: Track;
  readonly #context: Context;
  #now = 0;
  #lastOpening: Run | undefined;

  constructor(track: Track, context: Context) {
    this.track = track;
    this.#context = context;
  }

  advance(time: number): void {
    this.#now = time;
    this.#context.link.advance(time);
  }

  play(listener: Listener, from: number, play: number, patience: number): Cursor | undefined {
    const { link, slot, send } = this.#context;
    const release = (opening?: Opening): unknown =>
      opening && link.reserve(-opening.share, opening.run.start, opening.run.end);
    const booked = withLeastDelay(
      { step: slot, patience },
      (delay) => {
        const cursor = new Cursor(listener, from, play + delay);
        const opening = this.#takeOpening(cursor);
        const isOpen = !opening || link.reserve(opening.share, opening.run.start, opening.run.end);
        if (isOpen && link.admit(cursor)) return { cursor, opening };
        release(opening);
        return undefined;
      },
      ({ cursor, opening }) => {
        link.cut(cursor);
        release(opening);
      },
    );
    if (booked?.opening) send((this.#lastOpening = booked.opening.run));
    return booked?.cursor;
  }

  cut(cursor: Cursor, end: number): void {
    this.#context.link.cut(cursor, end);
  }

  hold(listener: Listener, piece: number): void {
    this.#context.link.hold(listener, piece);
  }

  overhear(piece: number, time: number): void {
    this.#context.link.overhear(this.track, piece, time);
  }

  /** Turns a decision into one run for each slot. Where the link counts bits, the bits go out evenly. */
  emit({ piece, slots }: Sending): void {
    const { cap, slot, video, send } = this.#context;
    const { edges, bits } = this.track.pieces;
    const [first, last] = [edges[piece], edges[piece + 1]];
    const constantBitRate = video.frames !== undefined && cap.link !== undefined;
    let from = first;
    for (const { start, done } of slots) {
      const reached = constantBitRate
        ? positionAtBits(video, bitsBefore(video, first) + done * bits[piece])
        : first + done * (last - first);
      const to = done === 1 ? last : Math.max(from, Math.min(last, reached));
      if (to > from)
        send({ start, end: start + slot, from, to, ...(constantBitRate && { constantBitRate }) });
      from = to;
    }
  }

  /** Moves the cursor past the pieces that no slot can bring in time, and gives the stream that must. */
  #takeOpening(cursor: Cursor): Opening | undefined {
    const { link, cap, video } = this.#context;
    let isNeeded = false;
    for (
      ;
      cursor.next < cursor.end && cursor.dueOf(cursor.next) < link.soonestDue - TIME_TOLERANCE / 10;
      cursor.next++
    ) {
      isNeeded ||= !link.hasArrived(cursor.listener, cursor.next, this.#now);
    }
    if (!isNeeded) return undefined;
    const { from, play: start, offset } = cursor;
    const to = this.track.pieces.edges[cursor.next];
    const last = this.#lastOpening;
    // Viewers who ask at the very same time share one.
    if (last?.start === start && last.from === from && last.to >= to) return undefined;
    return { run: { start, end: offset + to, from, to }, share: shareOf(cap, 1, peakRate(video, from, to)) };
  }
}

/** The bit rate of the largest frame between two positions. */
function peakRate({ frames, bitsPerSecond }: Video, from: number, to: number): number {
  if (!frames) return bitsPerSecond;
  const played = frames.bits.subarray(Math.floor(from * frames.fps), Math.ceil(to * frames.fps));
  return played.reduce((most, bits) => Math.max(most, bits), 0) * frames.fps;
}
