import type { SharedLink } from '@rondocast/edf';
import { InputError } from '@rondocast/model';
import type { Messages } from '@rondocast/wire';
import type { LinkTrack } from '../link/budget.js';
import { RETRY_SECONDS } from '../schedule/broadcast.js';
import type { FileIndex, TrackFiles } from './file-index.js';
import type { Players, Whereabouts } from './players.js';
import { Subscription } from './subscription.js';

/** A newcomer may be kept waiting this long beyond the length of its first segment. Players give up after about 8 s. */
const PATIENCE_SECONDS = 3;

/** No player is further ahead than this. The bound keeps a faulty gateway from filling memory with bookings. */
const FURTHEST_DUE_SECONDS = 3600;

type Wants = Messages['wants'];
type Answer = Messages['grants']['cursors'][number];
type Stated = Wants['cursors'][number] & { readonly track: TrackFiles; readonly piece: number };

/** What a gateway's state needs of its title. */
export interface GatewayHost {
  readonly link: SharedLink;
  readonly files: FileIndex;
  /** Seconds that a newcomer may wait, if the operator allows more than players usually do. */
  readonly wait: number;
  /** The track that gateways share, or for a gateway that multicast does not reach, one of its own. */
  trackFor(files: TrackFiles, multicast: boolean): LinkTrack;
}

/** What one gateway wants of one title. It does no I/O, and all of it follows from the gateway's last message. */
export class Gateway {
  readonly players: Players;
  readonly subscriptions = new Map<TrackFiles, Subscription>();
  readonly #host: GatewayHost;
  readonly #cursors = new Map<number, { stated: Stated; refused: boolean }>();
  #multicast = true;

  constructor(host: GatewayHost, players: Players) {
    this.#host = host;
    this.players = players;
  }

  /** Whether the gateway has a cursor of this number that was admitted. */
  knows(cursor: number): boolean {
    return this.#cursors.get(cursor)?.refused === false;
  }

  /** Takes all that the gateway wants now. Gives the answers for the cursors that are new or revised. */
  hear({ cursors, holds, multicast }: Pick<Wants, 'cursors' | 'holds' | 'multicast'>, now: number): Answer[] {
    const stated = new Map(cursors.map((cursor) => [cursor.id, this.#placed(cursor)]));
    const hasSwitched = multicast !== this.#multicast;
    this.#multicast = multicast;
    for (const [id, { stated: before }] of this.#cursors) {
      const after = stated.get(id);
      if (hasSwitched || after?.track !== before.track || after.stretch !== before.stretch) this.#drop(id);
    }
    const tracks = new Set(Array.from(stated.values(), ({ track }) => track));
    for (const track of this.subscriptions.keys())
      if (hasSwitched || !tracks.has(track)) this.subscriptions.delete(track);
    for (const track of tracks) {
      const nexts = [...stated.values()].filter((cursor) => cursor.track === track);
      this.#subscriptionTo(track, now).hear(holds, new Map(nexts.map(({ id, piece }) => [id, piece])), now);
    }

    const news = [...stated.values()].filter(
      ({ id, revision }) => this.#cursors.get(id)?.stated.revision !== revision,
    );
    // Those who are already watching go before newcomers.
    news.sort((a, b) => Number(b.playing) - Number(a.playing));
    const delays = new Map(news.map((cursor) => [cursor.id, this.#book(cursor, now)]));
    // A player needs all its tracks, so if one is refused the others give their room back.
    const refused = new Set(
      news.filter(({ id }) => delays.get(id) === undefined).map(({ player }) => player),
    );
    const answers = news.map(({ id, revision, player }): Answer => {
      if (!refused.has(player)) return { id, revision, delay: delays.get(id) };
      this.#refuse(id);
      return { id, revision, retryAfter: RETRY_SECONDS };
    });
    this.players.update(this.#whereabouts(stated.values()));
    return answers;
  }

  #placed(cursor: Wants['cursors'][number]): Stated {
    const place = this.#host.files.find(cursor.file);
    if (!place) throw new InputError(`file ${cursor.file} is not a media segment of this title`);
    return { ...cursor, ...place };
  }

  #subscriptionTo(files: TrackFiles, now: number): Subscription {
    const host = this.#host;
    const subscription =
      this.subscriptions.get(files) ??
      new Subscription(files, host.trackFor(files, this.#multicast), host.link, now);
    this.subscriptions.set(files, subscription);
    return subscription;
  }

  /** Gives the seconds by which the cursor will be later than it asked, or nothing if it is refused. */
  #book(stated: Stated, now: number): number | undefined {
    const { id, track, piece, playing } = stated;
    const subscription = this.#subscriptionTo(track, now);
    const due = now + Math.max(0, Math.min(FURTHEST_DUE_SECONDS, stated.dueIn));
    const before = subscription.cursors.get(id);
    const { edges } = track.pieces;
    const patience = playing
      ? Infinity
      : Math.max(this.#host.wait, PATIENCE_SECONDS + edges[piece + 1] - edges[piece]);
    const booked = before
      ? subscription.rebook(id, before, piece, due)
      : subscription.book(id, piece, due, patience);
    this.#cursors.set(id, { stated, refused: false });
    return booked === undefined ? undefined : Math.max(0, booked - Math.max(due, this.#host.link.soonestDue));
  }

  #refuse(id: number): void {
    const stated = this.#cursors.get(id)?.stated;
    this.#drop(id);
    if (stated) this.#cursors.set(id, { stated, refused: true });
  }

  #drop(id: number): void {
    const track = this.#cursors.get(id)?.stated.track;
    if (track) this.subscriptions.get(track)?.drop(id);
    this.#cursors.delete(id);
  }

  #whereabouts(cursors: Iterable<Stated>): Map<number, Whereabouts> {
    const players = new Map<number, Whereabouts>();
    for (const { id, player, stretch, playing, track, piece } of cursors) {
      if ((players.get(player)?.stretch ?? -1) >= stretch) continue;
      players.set(player, {
        stretch,
        playing,
        position: track.pieces.edges[piece],
        refused: !this.knows(id),
      });
    }
    return players;
  }
}
