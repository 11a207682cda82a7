// A network and a clock that exist only in memory. Files are real, and time stands still while they are in use.
import { setImmediate } from 'node:timers/promises';
import { createRandom, Heap } from '@rondocast/core';
import { InputError } from '@rondocast/model';
import type { Clock, Destination, HttpHandler, Platform } from '@rondocast/wire';

export interface Sent extends Destination {
  readonly time: number;
  readonly datagram: Uint8Array;
}

/** A request, or a piece of the body of an answer. */
export interface Carried {
  readonly time: number;
  readonly url: URL;
  readonly bytes: number;
  readonly isRequest: boolean;
}

export interface HostOptions {
  readonly address?: string;
  /** The delay of each copy of a datagram that reaches this host: none for a loss, two for a duplicate. */
  readonly path?: (sent: Sent) => number[];
  /** One way, for HTTP. */
  readonly latency?: number;
  readonly clockOffset?: number;
  readonly clockRate?: number;
  readonly bufferBytes?: number;
  /** It can only listen. */
  readonly oneWay?: boolean;
  /** From when until when its cable is pulled. Datagrams are then lost, and HTTP hangs. */
  readonly outage?: readonly [from: number, until: number];
}

const diskIsBusy = (): boolean =>
  process.getActiveResourcesInfo().some((name) => /^(FSReq|FileHandleCloseReq|CloseReq)/.test(name));

export class VirtualLink {
  time = 0;
  /** Timers are rounded up to this many seconds. A test of pacing or of a cap needs a finer grain. */
  grain = 0.05;
  readonly sent: Sent[] = [];
  readonly carried: Carried[] = [];
  readonly #timers = new Heap<() => void>();
  readonly #members = new Set<Destination & { host: HostOptions; receive(datagram: Uint8Array): void }>();
  readonly #listeners = new Map<number, { handler: HttpHandler; resets: Set<(error: Error) => void> }>();

  readonly sleep: Clock['sleep'] = (seconds, signal) =>
    new Promise((resolve) => {
      if (signal?.aborted) return resolve();
      const wake = (): void => {
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      signal?.addEventListener('abort', wake);
      this.#after(seconds, wake);
    });

  /** Moves time on until `work` settles. */
  async run<Result>(work: () => Promise<Result>, limit = 3600): Promise<Result> {
    let settled = false;
    const result = work().finally(() => (settled = true));
    result.catch(() => undefined);
    for (;;) {
      do await setImmediate();
      while (diskIsBusy());
      if (settled) return result;
      if (this.#timers.size === 0) continue;
      this.time = this.#timers.leastKey;
      if (this.time > limit) throw new Error(`not done after ${limit} virtual seconds`);
      while (this.#timers.leastKey <= this.time) this.#timers.pop()();
    }
  }

  /** The groups that `address` is in. */
  groupsOf(address: string): string[] {
    return [...this.#members].filter(({ host }) => host.address === address).map(({ group }) => group);
  }

  inject(datagram: Uint8Array, { group, port }: Destination): void {
    const sent = { datagram, group, port, time: this.time };
    for (const member of this.#members) {
      if (member.group !== group || member.port !== port || this.#downFor(member.host) > 0) continue;
      for (const delay of member.host.path?.(sent) ?? [0]) {
        if (delay === 0) member.receive(datagram);
        else this.#after(delay, () => this.#members.has(member) && member.receive(datagram));
      }
    }
  }

  host(host: HostOptions = {}): Platform {
    const { address = '10.0.0.9', clockOffset = 0, clockRate = 1 } = host;
    return {
      clock: {
        now: () => clockOffset + this.time * clockRate,
        sleep: (seconds, signal) => this.sleep(seconds / clockRate, signal),
      },
      openOutlet: async () => ({
        send: (datagram, to) => {
          this.sent.push({ ...to, datagram, time: this.time });
          this.inject(datagram, to);
        },
        close() {},
      }),
      join: async ({ group, port, bufferBytes }, receive) => {
        const member = { group, port, host, receive };
        this.#members.add(member);
        return {
          bufferBytes: host.bufferBytes ?? bufferBytes,
          close: () => void this.#members.delete(member),
        };
      },
      addressTowards: async () => address,
      listen: async ({ port }, handler) => {
        if (this.#listeners.has(port)) throw new InputError('the port is in use');
        const resets = new Set<(error: Error) => void>();
        this.#listeners.set(port, { handler, resets });
        const close = async (): Promise<void> => {
          this.#listeners.delete(port);
          for (const reset of resets) reset(new Error('connection reset'));
        };
        return { port, close };
      },
      fetch: (url, init) => this.#fetch({ address, ...host }, url, init),
    };
  }

  async #fetch(host: HostOptions & { address: string }, url: URL, init: RequestInit): Promise<Response> {
    if (host.oneWay) throw new Error('this host cannot send');
    const { signal } = init;
    const cross = async (latency = 0): Promise<void> => {
      if (latency > 0) await this.sleep(latency);
      if (this.#downFor(host) > 0) await this.sleep(this.#downFor(host), signal ?? undefined);
      signal?.throwIfAborted();
    };
    await cross(host.latency);
    const listener = this.#listeners.get(Number(url.port));
    if (!listener) throw new Error('connection refused');
    const connection = new AbortController();
    let fail = (_: Error): void => void _;
    const broken = new Promise<never>((_, reject) => (fail = reject));
    broken.catch(() => undefined);
    const end = (): void => {
      listener.resets.delete(reset);
      signal?.removeEventListener('abort', hangUp);
    };
    const reset = (error: Error): void => (end(), fail(error), connection.abort());
    const hangUp = (): void => reset(new Error('aborted'));
    listener.resets.add(reset);
    signal?.addEventListener('abort', hangUp);
    const note = (bytes: number, isRequest = false) =>
      this.carried.push({ time: this.time, url, bytes, isRequest });
    note(String(init.body ?? '').length, true);
    const request = new Request(url, { ...init, signal: connection.signal });
    // A request follows its signal only for as long as something holds on to it.
    broken.catch(() => request);
    const response = await Promise.race([listener.handler(request, { client: host.address }), broken]);
    await cross(host.latency);
    const reader = response.body?.getReader();
    if (!reader) return (end(), response);
    broken.catch(() => reader.cancel()).catch(() => undefined);
    const body = new ReadableStream({
      pull: async (controller) => {
        const { value } = await Promise.race([broken, reader.read()]);
        if (value) note(value.length);
        await cross();
        if (value) return controller.enqueue(value);
        end();
        controller.close();
      },
      cancel: hangUp,
    });
    return new Response(body, response);
  }

  /** Seconds until the cable of `host` is back. */
  #downFor({ outage: [from, until] = [0, 0] }: HostOptions): number {
    return this.time >= from ? Math.max(0, until - this.time) : 0;
  }

  #after(seconds: number, wake: () => void): void {
    const grains = Math.max(1, Math.ceil(seconds / this.grain - 1e-6));
    this.#timers.push((Math.round(this.time / this.grain) + grains) * this.grain, wake);
  }
}

/** Loses a share of datagrams, in runs of `burst` on average. */
export function lossy(share: number, burst = 1, seed = 1): () => number[] {
  const random = createRandom(seed);
  let losing = false;
  return () => {
    if (burst === 1) losing = random.uniform() < share;
    else losing = random.uniform() < (losing ? 1 - 1 / burst : share / (1 - share) / burst);
    return losing ? [] : [0];
  };
}
