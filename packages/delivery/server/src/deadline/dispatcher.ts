import type { Sending, SharedLink } from '@rondocast/edf';
import type { Messages } from '@rondocast/wire';
import type { Context } from '../context.js';
import { LinkTrack } from '../link/budget.js';
import { multicastCost, tcpCost } from '../link/coding.js';
import type { Source } from '../schedule/broadcast.js';
import { type Delivery, Exchange } from './exchange.js';
import { FileIndex, type TrackFiles } from './file-index.js';
import { Gateway, type GatewayHost } from './gateway.js';
import { multicastFile } from './multicast.js';
import { Players } from './players.js';
import type { Subscription } from './subscription.js';

/** A message of wants is held for at most this long, and a gateway is forgotten after this long without one. */
const HOLD_SECONDS = 5;
const SILENCE_SECONDS = 12;
/** A file that was multicast this lately may be with the gateway already, or need only repair. */
const FRESH_SECONDS = 3;
/** The deadline of a file that no cursor has booked: after what is urgent, and before work-ahead. */
const UNBOOKED_DUE_SECONDS = 2;

/** Sends one title by deadline: by multicast where several gateways lack a file, and by HTTP where one does. */
export class Dispatcher implements GatewayHost {
  readonly link: SharedLink;
  readonly files: FileIndex;
  readonly wait: number;
  readonly exchanges = new Map<string, Exchange>();
  readonly #source: Source;
  readonly #context: Context;
  readonly #shared = new Map<TrackFiles, LinkTrack>();
  readonly #owners = new WeakMap<object, { exchange: Exchange; subscription: Subscription }>();
  /** Exchanges with a pull held for each file. */
  readonly #waiting = new Map<number, Set<Exchange>>();
  /** For each file that is being multicast, when its last packet has left. */
  readonly #multicasts = new Map<number, Promise<void>>();

  constructor(source: Source, context: Context) {
    this.link = context.budget.link;
    this.files = new FileIndex(source.title.layout);
    this.wait = source.plan.setting.limits.wait ?? 0;
    this.#source = source;
    this.#context = context;
  }

  trackFor(files: TrackFiles, multicast: boolean): LinkTrack {
    const create = (): LinkTrack => new LinkTrack(files.pieces, (sending) => this.#send(files, sending));
    // Files as small as subtitles cost more in file tables and parity than sending them twice.
    const meanBytes = files.bytes / files.files.length;
    const { coding } = this.#context;
    if (!multicast || multicastCost(coding, meanBytes) > 2 * tcpCost(coding, meanBytes)) return create();
    const track = this.#shared.get(files) ?? create();
    this.#shared.set(files, track);
    return track;
  }

  /**
   * Takes a gateway's wants, and answers when there is news for it, or after some seconds. `admit` is called for a
   * gateway that is new. It throws to turn it away, or gives what to call when it is forgotten.
   */
  hear(wants: Messages['wants'], admit: () => () => void): Promise<Messages['grants']> {
    const { meter } = this.#source;
    const exchange = this.exchanges.get(wants.gateway) ?? this.#open(wants.gateway, admit());
    meter.reported(wants.report);
    meter.add('unicastBytes', wants.fetchedBytes);
    if (wants.sequence <= exchange.sequence) return Promise.resolve(this.#grants([], []));
    exchange.sequence = wants.sequence;
    const cursors = this.#apply(exchange, wants);
    if (wants.cursors.length === 0) this.#forget(wants.gateway, exchange);
    else if (cursors.length === 0 && exchange.untold.size === 0) return this.#hold(exchange);
    return Promise.resolve(this.#grants(cursors, exchange.takeUntold()));
  }

  /** A gateway asks for a file now. Resolves when the link has room for it. */
  async pull(id: string, cursor: number | undefined, file: number, signal: AbortSignal): Promise<Delivery> {
    const now = this.#context.clock.now();
    const unbooked = { by: 'http', due: now + UNBOOKED_DUE_SECONDS, booked: false } as const;
    const place = this.files.find(file);
    if (!place) return { ...unbooked, due: now };
    const exchange = this.exchanges.get(id);
    const subscription = exchange?.gateway.subscriptions.get(place.track);
    if (!exchange || !subscription) return { by: 'nothing' };
    const { piece } = place;
    const due = exchange.granted.get(file);
    if (due !== undefined) return this.#claim(exchange, subscription, piece, due);
    if (cursor !== undefined && !exchange.gateway.knows(cursor)) return { by: 'nothing' };
    const wanting = subscription.cursorFor(piece);
    if (wanting) {
      const delivery = exchange.hold(file, signal);
      this.#waiting.set(file, (this.#waiting.get(file) ?? new Set()).add(exchange));
      this.link.hurry(wanting, piece, now);
      return delivery;
    }
    const { track, listener } = subscription;
    const wasHeard = track.sentAt[piece] >= listener.since && this.#isFresh(file, now);
    if (!wasHeard || exchange.announced.delete(file)) return unbooked;
    await this.#multicasts.get(file);
    exchange.announced.add(file);
    return { by: 'multicast' };
  }

  /** Answers the messages that have been held for long enough, and forgets gateways that have fallen silent. */
  sweep(now: number): void {
    for (const [id, exchange] of this.exchanges) {
      if (exchange.heldUntil <= now) exchange.release?.();
      if (exchange.heardAt < now - SILENCE_SECONDS) this.#forget(id, exchange);
    }
  }

  close(): void {
    for (const [id, exchange] of this.exchanges) this.#forget(id, exchange);
  }

  #grants(cursors: Messages['grants']['cursors'], fetch: number[]): Messages['grants'] {
    return { format: 'rondo.grants/1', session: this.#source.session, cursors, fetch };
  }

  /** It is apart from `hear`, so that thousands of answers which are held do not keep their messages in memory. */
  async #hold(exchange: Exchange): Promise<Messages['grants']> {
    exchange.heldUntil = exchange.heardAt + HOLD_SECONDS;
    await new Promise<void>((release) => (exchange.release = release));
    return this.#grants([], exchange.takeUntold());
  }

  #open(id: string, onClose: () => void): Exchange {
    const { title, meter } = this.#source;
    const exchange = new Exchange(
      new Gateway(this, new Players(title.name, id, meter, this.#context.requestLog)),
      onClose,
    );
    this.exchanges.set(id, exchange);
    return exchange;
  }

  #forget(id: string, exchange: Exchange): void {
    this.#apply(exchange, { cursors: [], holds: [], multicast: true });
    this.exchanges.delete(id);
    exchange.onClose();
  }

  #apply(exchange: Exchange, wants: Parameters<Gateway['hear']>[0]): Messages['grants']['cursors'] {
    const { gateway } = exchange;
    const now = this.#context.clock.now();
    exchange.heardAt = now;
    exchange.release?.();
    const answers = gateway.hear(wants, now);
    for (const subscription of gateway.subscriptions.values()) {
      this.#owners.set(subscription.listener, { exchange, subscription });
    }
    for (const file of exchange.announced) if (!this.#isFresh(file, now)) exchange.announced.delete(file);
    // The cursors that the held pulls were hurried for may have been replaced.
    for (const file of exchange.pulled) {
      const place = this.files.find(file);
      const wanting = place && gateway.subscriptions.get(place.track)?.cursorFor(place.piece);
      if (wanting) this.link.hurry(wanting, place.piece, now);
      else if (!this.#multicasts.has(file)) exchange.answer(file, { by: 'nothing' });
    }
    return answers;
  }

  #isFresh(file: number, now: number): boolean {
    const place = this.files.find(file);
    const sentAt = place && this.#shared.get(place.track)?.sentAt[place.piece];
    return this.#multicasts.has(file) || (sentAt ?? -Infinity) > now - FRESH_SECONDS;
  }

  #claim(exchange: Exchange, subscription: Subscription, piece: number, due: number): Delivery {
    const { index } = subscription.files.files[piece];
    exchange.granted.delete(index);
    exchange.untold.delete(index);
    subscription.byHttp.set(piece, this.#context.clock.now());
    return { by: 'http', due, booked: true };
  }

  #send(files: TrackFiles, sending: Sending): void {
    const { piece, due, only } = sending;
    const file = files.files[piece];
    const waiting = this.#waiting.get(file.index);
    const owner = only && this.#owners.get(only);
    if (owner) {
      const { exchange, subscription } = owner;
      if (waiting?.delete(exchange) && waiting.size === 0) this.#waiting.delete(file.index);
      if (exchange.answer(file.index, this.#claim(exchange, subscription, piece, due))) return;
      exchange.granted.set(file.index, due);
      exchange.untold.add(file.index);
      exchange.release?.();
      return;
    }
    const hearers = [...(waiting ?? [])].filter(
      ({ gateway }) => gateway.subscriptions.get(files)?.track === sending.track,
    );
    for (const exchange of hearers) waiting?.delete(exchange);
    if (waiting?.size === 0) this.#waiting.delete(file.index);
    const sent = multicastFile(file, sending, this.#source, this.#context.clock.now()).then(() => {
      if (this.#multicasts.get(file.index) === sent) this.#multicasts.delete(file.index);
      for (const exchange of hearers)
        if (exchange.answer(file.index, { by: 'multicast' })) exchange.announced.add(file.index);
    });
    this.#multicasts.set(file.index, sent);
  }
}
