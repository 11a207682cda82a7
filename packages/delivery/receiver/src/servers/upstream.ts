import { setMaxListeners } from 'node:events';
import { InputError } from '@rondocast/model';
import { type Clock, messageOf, type Platform, type TitleSummary } from '@rondocast/wire';
import { OVER } from '../alarm.js';
import { doneWithin } from '../patience.js';
import { type ReceiverOptions, type Settings, settingsOf } from '../settings.js';
import { ServerError } from '../sources/client.js';
import { openSource } from '../sources/open.js';
import type { Source } from '../sources/source.js';
import { awaitsAddress, isTransient } from './transient.js';

/** A server that leaves a request for its titles unanswered for this long is taken to be away. */
export const SILENCE_SECONDS = 2;
/** Lists of titles are not held up for a server that takes longer than this. */
const SLOW_SECONDS = 0.5;
/** What a server said this recently is not asked again, so that checks of health cannot flood it. */
const FRESH_SECONDS = 1;

/** What is needed to receive titles from one server. */
export interface Connection {
  /** The server, or its announcements. */
  readonly source: Source;
  /** They hold this server's token. */
  readonly settings: Settings;
}

/** A request for the list of titles. `done` never rejects. */
interface Inquiry {
  readonly at: number;
  readonly done: Promise<void>;
}

/** A source takes no signal when it lists titles, and a request to a silent server would keep the process alive. */
function cancellingLists(platform: Platform, stop: AbortSignal): Platform {
  const fetch: Platform['fetch'] = (url, init, ...rest) => {
    if (!url.pathname.endsWith('/titles')) return platform.fetch(url, init, ...rest);
    const request = new AbortController();
    const abort = (): void => request.abort(init.signal?.reason ?? OVER);
    if (stop.aborted) abort();
    for (const signal of [stop, init.signal]) signal?.addEventListener('abort', abort);
    return platform
      .fetch(url, { ...init, signal: request.signal }, ...rest)
      .finally(() => stop.removeEventListener('abort', abort));
  };
  return { ...platform, fetch };
}

/** One of the servers that a gateway follows: what it last listed, and whether it answers. */
export class Upstream {
  /** Its address for messages, without a password or a key. */
  readonly label: string;
  /** Whether it is only heard, and never asked. */
  readonly isOneWay: boolean;
  /** Settles with the first attempt to open its source. */
  readonly opened: Promise<Connection>;
  /** Absent until its source has been opened. */
  connection: Connection | undefined;
  /** What it last listed. Absent until it has. */
  titles: readonly TitleSummary[] | undefined;
  /** Why the last request for its titles failed. */
  error: Error | undefined;
  /** Set if it failed before it was ever reached, in a way that waiting cannot mend. */
  fault: Error | undefined;
  readonly #url: string;
  readonly #options: ReceiverOptions;
  readonly #hasPeers: boolean;
  readonly #clock: Clock;
  readonly #stop = new AbortController();
  /** The newest request that has no outcome yet. */
  #inquiry: Inquiry | undefined;
  /** Since when a request has been open with no outcome. */
  #silentSince = Infinity;
  /** When the newest request with an outcome was made, and when it ended. */
  #last = { askedAt: -Infinity, endedAt: -Infinity };
  #lacksAddress = false;

  /** Makes the first attempt at once. If it `hasPeers`, its fault says which of the servers it is about. */
  constructor(url: string, options: ReceiverOptions, platform: Platform, hasPeers: boolean) {
    this.#hasPeers = hasPeers;
    this.isOneWay = url.startsWith('rondo://');
    this.label = this.isOneWay ? url.split('/', 3).join('/') : url.replace(/(^|\/\/)[^/]*@/, '$1');
    this.#url = url;
    this.#options = { ...options, platform: cancellingLists(platform, this.#stop.signal) };
    this.#clock = platform.clock;
    setMaxListeners(0, this.#stop.signal);
    this.opened = this.#open();
    this.#inquire(this.opened);
  }

  /** Why it cannot be used now, as a clause. Absent while it answers. */
  get trouble(): string | undefined {
    // The sentence around it names the server already.
    if (this.error) return messageOf(this.error).replace(/^cannot reach \S+: /, '');
    if (this.titles && !this.#isSilentFor(SILENCE_SECONDS)) return undefined;
    return this.isOneWay ? 'no announcement has arrived' : 'it does not answer';
  }

  /** Whether it was slow to answer last time, or is now. */
  get isSlow(): boolean {
    return this.#last.endedAt - this.#last.askedAt > SLOW_SECONDS || this.#isSilentFor(SLOW_SECONDS);
  }

  /** Whether it had the title `name` when it last answered. */
  lists(name: string): boolean {
    return this.titles?.some((title) => title.name === name) ?? false;
  }

  /** Asks for its titles, and resolves once that has succeeded or failed. Callers share a request. */
  ask(): Promise<void> {
    if (this.fault || this.#stop.signal.aborted) return Promise.resolve();
    const open = this.#inquiry;
    // A request that was lost in an outage must not hide that the server is back.
    const isLost = open && this.titles && this.#clock.now() - open.at > SILENCE_SECONDS;
    return (open && !isLost ? open : this.#inquire(this.connection ?? this.#open())).done;
  }

  /** Whether it answers now. Finding out takes `SILENCE_SECONDS` at most. */
  async answers(): Promise<boolean> {
    if (this.#clock.now() - this.#last.endedAt > FRESH_SECONDS) {
      const asked = this.ask();
      const left = this.#silentSince + SILENCE_SECONDS - this.#clock.now();
      // A timer may fire a little early, so it is set a little late.
      await doneWithin(asked, Math.max(SLOW_SECONDS / 2, left + 0.01), this.#clock);
    }
    return this.trouble === undefined;
  }

  /** Gives up its requests for titles, and closes its source. */
  close(): void {
    this.#stop.abort();
    this.connection?.source.close();
  }

  async #open(): Promise<Connection> {
    const { interface: name } = this.#options;
    this.#lacksAddress = name !== undefined && awaitsAddress(name);
    const settings = settingsOf(this.#options);
    const source = await openSource(this.#url, settings);
    if (this.#stop.signal.aborted) source.close();
    return (this.connection = { source, settings });
  }

  #inquire(connection: Connection | Promise<Connection>): Inquiry {
    const at = this.#clock.now();
    const note = (outcome: readonly TitleSummary[] | Error): void => {
      if (this.#inquiry === inquiry) this.#inquiry = undefined;
      if (at < this.#last.askedAt) return;
      this.#last = { askedAt: at, endedAt: this.#clock.now() };
      this.#silentSince = this.#inquiry?.at ?? Infinity;
      if (outcome instanceof Error) this.#fail(outcome);
      else [this.titles, this.error] = [outcome, undefined];
    };
    const listing = Promise.resolve(connection).then(({ source }) => source.titles());
    const inquiry: Inquiry = { at, done: listing.then(note, note) };
    this.#silentSince = Math.min(this.#silentSince, at);
    return (this.#inquiry = inquiry);
  }

  #fail(error: Error): void {
    const wasReached = this.titles !== undefined || this.connection?.source.server !== undefined;
    const isOfInterface = this.#lacksAddress && !this.connection && !(error instanceof ServerError);
    this.error = isOfInterface
      ? new InputError(`the interface ${this.#options.interface} is down, or has no address yet`)
      : error;
    if (wasReached || isOfInterface || isTransient(error)) return;
    const mustName = this.#hasPeers && error instanceof InputError && !error.message.includes(this.label);
    this.fault = mustName ? new InputError(`${this.label}: ${error.message}`) : error;
  }

  #isSilentFor(seconds: number): boolean {
    return this.#clock.now() - this.#silentSince >= seconds;
  }
}
