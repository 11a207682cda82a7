import { type Clock, type Platform, systemPlatform } from '@rondocast/wire';
import type { Health } from '../health.js';
import type { Meter } from '../link/meter.js';
import { BufferPool } from './buffer-pool.js';
import type { Engine, Job, Progress, SenderSetup } from './job.js';
import { startLocalEngine } from './local-engine.js';
import { startThreadEngine } from './thread-engine.js';

interface Pending {
  readonly meter: Meter;
  readonly done: () => void;
}

/** The server's side of multicast: it hands jobs to the engine that sends them, and counts what became of each. */
export class Sender {
  /** Memory for the bytes of objects, which the sending thread can read without a copy. */
  readonly buffers = new BufferPool();
  readonly #pending = new Map<number, Pending>();
  readonly #clock: Clock;
  /** Absent once it has stopped. */
  #engine: Engine | undefined;
  #lastId = 0;

  private constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Rejects if the socket cannot be opened. */
  static async start(setup: SenderSetup, platform: Platform, clock: Clock, health: Health): Promise<Sender> {
    const sender = new Sender(clock);
    const events = {
      progress: (reports: readonly Progress[]) => sender.#count(reports),
      failure: (message: string) => health.sendFailed(message),
    };
    const died = (message: string): void => {
      health.senderDied(message);
      void sender.close();
    };
    // A thread cannot load TypeScript, so a server that is run from its source sends from its own.
    sender.#engine = await (platform === systemPlatform && !import.meta.url.endsWith('.ts')
      ? startThreadEngine(setup, clock, events, died)
      : startLocalEngine(setup, clock, events, platform));
    return sender;
  }

  /** Resolves when the job's last packet has left, or it has been given up. */
  send(job: Job, meter: Meter): Promise<void> {
    return new Promise((done) => {
      if (!this.#engine) return done();
      const id = ++this.#lastId;
      this.#pending.set(id, { meter, done });
      this.#engine.order({ id, job });
    });
  }

  /** Gives up the jobs that `meter` counts. */
  drop(meter: Meter): void {
    for (const [id, pending] of this.#pending) if (pending.meter === meter) this.#engine?.order({ id });
  }

  async close(): Promise<void> {
    const engine = this.#engine;
    this.#engine = undefined;
    for (const { done } of this.#pending.values()) done();
    this.#pending.clear();
    await engine?.close();
  }

  #count(reports: readonly Progress[]): void {
    for (const { id, sentBytes, hasBecomeLate, isDone } of reports) {
      const pending = this.#pending.get(id);
      pending?.meter.sent(sentBytes, this.#clock.now());
      if (hasBecomeLate) pending?.meter.add('lateObjects', 1);
      if (!isDone) continue;
      this.#pending.delete(id);
      pending?.done();
    }
  }
}
