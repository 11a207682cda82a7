import type { Clock } from '@rondocast/wire';
import { TokenBucket } from '../link/token-bucket.js';
import { failure } from './failure.js';

/** A client may make this many seconds' worth of requests at once. */
const BURST_SECONDS = 5;
/** Clients take turns at repair in pieces that last about this long on the link. */
const TURN_SECONDS = 0.02;
/** TCP, IP and HTTP headers, as a share of the body. */
const TCP_OVERHEAD = 1.05;

const MOST_OPEN_TITLES = 100_000;
/** By then the server has forgotten any gateway that left without a word. */
const FULL_SECONDS = 45;

/** Holds each client address to a rate of requests. */
export class RequestLimiter {
  readonly #buckets = new Map<string, TokenBucket>();
  readonly #perSecond: number;

  constructor(perSecond: number) {
    this.#perSecond = perSecond;
  }

  allows(client: string, now: number): boolean {
    const bucket =
      this.#buckets.get(client) ?? new TokenBucket(this.#perSecond, this.#perSecond * BURST_SECONDS);
    this.#buckets.set(client, bucket);
    if (bucket.delay(1, now) > 0) return false;
    bucket.take(1, now);
    return true;
  }

  sweep(now: number): void {
    for (const [client, bucket] of this.#buckets) if (bucket.isRested(now)) this.#buckets.delete(client);
  }
}

/** Shares the repair bandwidth equally among client addresses, however many requests each has open. */
export class RepairQueue {
  /** The most to send in one turn. */
  readonly turnBytes: number;
  readonly #bucket: TokenBucket;
  readonly #clock: Clock;
  /** A client has one place in the queue. Its other requests wait behind this promise. */
  readonly #turns = new Map<string, Promise<void>>();

  constructor(bitsPerSecond: number, clock: Clock) {
    const bytesPerSecond = bitsPerSecond / 8 / TCP_OVERHEAD;
    this.turnBytes = Math.round(Math.min(2 ** 16, Math.max(2 ** 10, bytesPerSecond * TURN_SECONDS)));
    this.#bucket = new TokenBucket(bytesPerSecond, this.turnBytes);
    this.#clock = clock;
  }

  /** Resolves when `client` may send `bytes`. */
  async turn(client: string, bytes: number): Promise<void> {
    const turn = (this.#turns.get(client) ?? Promise.resolve()).then(async () => {
      const now = this.#clock.now();
      const delay = this.#bucket.delay(bytes, now);
      this.#bucket.take(bytes, now);
      if (delay > 0) await this.#clock.sleep(delay);
    });
    this.#turns.set(client, turn);
    await turn;
    if (this.#turns.get(client) === turn) this.#turns.delete(client);
  }
}

/** Holds each client address to a number of open titles, and the server to a number in all. */
export class OpenTitleLimiter {
  readonly #counts = new Map<string, number>();
  readonly #perClient: number;
  #total = 0;

  constructor(perClient: number) {
    this.#perClient = perClient;
  }

  /** Throws the answer for a client that may open no more. The function that it returns closes the title again. */
  open(client: string): () => void {
    const count = this.#counts.get(client) ?? 0;
    if (this.#total >= MOST_OPEN_TITLES)
      throw failure(503, 'the server has all the viewers it takes', FULL_SECONDS);
    if (count >= this.#perClient)
      throw failure(429, `one address may have ${this.#perClient} viewers`, FULL_SECONDS);
    this.#counts.set(client, count + 1);
    this.#total++;
    return () => {
      const left = (this.#counts.get(client) ?? 1) - 1;
      if (left > 0) this.#counts.set(client, left);
      else this.#counts.delete(client);
      this.#total--;
    };
  }
}
