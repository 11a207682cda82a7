import { Heap } from '@rondocast/core';
import { Encrypter, messageOf, type Outlet, type Platform } from '@rondocast/wire';
import { Cap } from '../link/cap.js';
import { fullDatagramBytes, fullPacketBytes } from '../link/coding.js';
import {
  HOPELESS_SECONDS,
  type Job,
  LATE_SECONDS,
  type Order,
  type Progress,
  type SenderEvents,
  type SenderSetup,
} from './job.js';
import { packetMemory } from './packet-memory.js';
import { packetsOf } from './packetizer.js';

/** More packets in one send save little, and 44 is all that the kernel takes. */
const LARGEST_BATCH = 16;
/** A batch goes when its first packet is due. Its last may be this early, so that slow streams stay smooth. */
const BATCH_SECONDS = 0.01;
/** A sender that is further behind than this catches up in bursts that are longer in proportion. */
const CATCH_UP_SECONDS = 0.05;
/** An object that has no time of its own counts as if it had this much. */
const SHORTEST_SECONDS = 0.001;

/** A job on its way out. */
interface Flow {
  readonly id: number;
  readonly job: Job;
  readonly count: number;
  readonly packetsPerSecond: number;
  readonly packets: Iterator<Uint8Array>;
  /** Packets that have been made and wait for room on the link. */
  batch: Uint8Array[];
  sent: number;
  /** Which of the pacer's rates it counts towards, once it has started. */
  stage?: 'current' | 'overdue';
  isLate: boolean;
}

/** Makes the packets of each job, and sends each at its time. It has no clock of its own. */
export class Pacer {
  readonly #flows = new Map<number, Flow>();
  /** By when the next packet of each is due. A flow that was dropped stays until then. */
  readonly #due = new Heap<Flow>();
  readonly #progress = new Map<number, Progress>();
  readonly #outlet: Outlet;
  readonly #setup: SenderSetup;
  readonly #cap: Cap;
  readonly #encrypter: Encrypter | undefined;
  readonly #largestBatch: number;
  readonly #allocate: (length: number) => Uint8Array;
  /** Packets a second of the flows that are within their time, and of those that are past it. */
  readonly #rates = { current: 0, overdue: 0 };
  /** A job is done, and nobody has been told. */
  hasFinished = false;

  constructor(outlet: Outlet, setup: SenderSetup) {
    this.#outlet = outlet;
    this.#setup = setup;
    this.#allocate = packetMemory(outlet);
    this.#cap = new Cap(...setup.cap);
    this.#encrypter = setup.key === undefined ? undefined : new Encrypter(setup.key);
    const fitting = Math.floor(this.#cap.burstBytes / 3 / fullPacketBytes(setup.coding));
    this.#largestBatch = outlet.sendBatch ? Math.max(1, Math.min(LARGEST_BATCH, fitting)) : 1;
  }

  /** Rejects if the socket cannot be opened. */
  static async open(
    platform: Platform,
    setup: SenderSetup,
    failure: SenderEvents['failure'],
  ): Promise<Pacer> {
    const { address, ttl, coding } = setup;
    const onError = (error: Error): void => failure(messageOf(error));
    const datagramBytes = fullDatagramBytes(coding);
    return new Pacer(await platform.openOutlet({ address, ttl, datagramBytes, onError }), setup);
  }

  order({ id, job }: Order): void {
    const old = this.#flows.get(id);
    if (old) this.#finish(old);
    if (!job) return;
    const { content, start, end } = job;
    const packets = 'bytes' in content ? packetsOf(content, this.#setup.coding, this.#allocate) : content;
    const flow: Flow = {
      id,
      job,
      count: packets.length,
      packetsPerSecond: packets.length / Math.max(SHORTEST_SECONDS, end - start),
      packets: packets[Symbol.iterator](),
      batch: [],
      sent: 0,
      isLate: false,
    };
    this.#flows.set(id, flow);
    this.#due.push(start, flow);
  }

  /**
   * Sends what is due, but no more than the present rate comes to in `burstSeconds`. Gives the seconds until more is
   * due, which may be negative.
   */
  flush(now: number, burstSeconds = Infinity): number {
    const due = this.#due;
    const allowed = burstSeconds * Math.max(1, (now - due.leastKey) / CATCH_UP_SECONDS);
    for (let sent = 0; due.leastKey <= now;) {
      const flow = due.peek();
      if (!this.#isWorthSending(flow, now, now - due.leastKey)) {
        due.pop();
        continue;
      }
      // A channel's next object starts while the end of its last is still going, and must not count as a second one.
      const room = Math.ceil(allowed * Math.max(this.#rates.current, this.#rates.overdue)) - sent;
      if (sent > 0 && room < Math.max(1, flow.batch.length)) break;
      if (flow.batch.length === 0) this.#fill(flow, Math.max(1, room));
      const { wrapperBytes } = this.#setup.coding;
      const bytes = flow.batch.reduce((sum, { length }) => sum + length + wrapperBytes, 0);
      const delay = this.#cap.take(bytes, now);
      if (delay > 0) {
        // Other packets may be made in the same memory before these get their turn.
        flow.batch = flow.batch.map((packet) => packet.slice());
        this.#cap.packetWaits = true;
        return delay;
      }
      sent += flow.batch.length;
      this.#progressOf(flow).sentBytes += bytes;
      this.#send(due.pop());
    }
    this.#cap.packetWaits = false;
    return due.leastKey - now;
  }

  /** What has happened since the last call. */
  takeProgress(): Progress[] {
    const reports = [...this.#progress.values()];
    this.#progress.clear();
    this.hasFinished = false;
    return reports;
  }

  close(): void {
    this.#outlet.close();
  }

  /** Counts a flow whose packet is due as started, as late or as given up. */
  #isWorthSending(flow: Flow, now: number, lateness: number): boolean {
    if (!this.#flows.has(flow.id)) return false;
    this.#move(flow, now < flow.job.end ? 'current' : 'overdue');
    if (!flow.isLate && lateness > LATE_SECONDS) flow.isLate = this.#progressOf(flow).hasBecomeLate = true;
    if (lateness > HOPELESS_SECONDS) this.#finish(flow);
    return lateness <= HOPELESS_SECONDS;
  }

  #move(flow: Flow, stage: Flow['stage']): void {
    if (stage === flow.stage) return;
    if (flow.stage) this.#rates[flow.stage] -= flow.packetsPerSecond;
    if (stage) this.#rates[stage] += flow.packetsPerSecond;
    flow.stage = stage;
  }

  #fill(flow: Flow, room: number): void {
    const smooth = 1 + Math.floor(BATCH_SECONDS * flow.packetsPerSecond);
    const size = Math.min(room, this.#largestBatch, smooth, flow.count - flow.sent);
    while (flow.batch.length < size) flow.batch.push(flow.packets.next().value as Uint8Array);
  }

  #send(flow: Flow): void {
    const { to, start, end } = flow.job;
    const encrypter = this.#encrypter;
    const datagrams = encrypter ? flow.batch.map((packet) => encrypter.encrypt(packet)) : flow.batch;
    if (datagrams.length > 1) this.#outlet.sendBatch?.(datagrams, to);
    else this.#outlet.send(datagrams[0], to);
    flow.sent += datagrams.length;
    flow.batch = [];
    if (flow.sent === flow.count) this.#finish(flow);
    else this.#due.push(start + ((end - start) * flow.sent) / flow.count, flow);
  }

  #finish(flow: Flow): void {
    this.#flows.delete(flow.id);
    this.#move(flow, undefined);
    this.#progressOf(flow).isDone = this.hasFinished = true;
  }

  #progressOf({ id }: Flow): Progress {
    let progress = this.#progress.get(id);
    if (!progress)
      this.#progress.set(id, (progress = { id, sentBytes: 0, hasBecomeLate: false, isDone: false }));
    return progress;
  }
}
