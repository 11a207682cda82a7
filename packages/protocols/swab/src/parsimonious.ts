import { fibonacci } from '@rondocast/core';
import { type ChannelPool, type Listen, type Output, TIME_TOLERANCE } from '@rondocast/model';
import { batchesAt } from './cluster.js';
import {
  type Cluster,
  type SwabLayout,
  leadOf,
  listenOf,
  offsetIn,
  timeIn,
  transmissionOf,
} from './layout.js';

/**
 * FPB that sends only what some viewer needs, and may change its layout between one cluster and the next.
 * Times must not step back, nor offsets within a cluster.
 */
export class ParsimoniousBroadcast {
  readonly #output: Output;
  readonly #pool: ChannelPool;
  readonly #layoutAt: (time: number) => SwabLayout;
  /** When each channel that the broadcast has ever used is done with the layouts before the present one. */
  readonly #freeAt = new Map<number, number>();
  #cluster: Cluster;
  /** For each channel, the slot of this cluster up to which everything needed has been sent. */
  #sentUntil: number[] = [];
  #listens: Listen[] = [];

  /** `layoutAt` is asked once at the start of each cluster, in time order. */
  constructor(output: Output, pool: ChannelPool, layoutAt: (time: number) => SwabLayout) {
    this.#output = output;
    this.#pool = pool;
    this.#layoutAt = layoutAt;
    this.#cluster = this.#firstCluster(layoutAt(0), 0);
  }

  /** The cluster that holds `time`, or a later one if {@link nextCluster} has opened it already. */
  clusterAt(time: number): Cluster {
    while (offsetIn(this.#cluster, time) >= fibonacci(this.#cluster.layout.channels)) this.nextCluster();
    return this.#cluster;
  }

  nextCluster(): Cluster {
    const old = this.#cluster;
    const slots = fibonacci(old.layout.channels);
    const start = timeIn(old, slots);
    const layout = this.#layoutAt(start);
    this.#sentUntil = [];
    this.#listens = [];
    if (layout.channels === old.layout.channels) {
      return (this.#cluster = { ...old, firstSlot: old.firstSlot + slots });
    }
    old.numbers.forEach((number, index) =>
      this.#freeAt.set(number, timeIn(old, slots + leadOf(old.layout, index))),
    );
    return (this.#cluster = this.#firstCluster(layout, start));
  }

  /**
   * Sends what a viewer at slot `offset` of the latest cluster still lacks, and gives its listens. The list is
   * good until the next call: viewers who come close together differ only on the first few channels.
   */
  serve(offset: number): readonly Listen[] {
    const cluster = this.#cluster;
    const batches = batchesAt(cluster.layout.channels, offset);
    for (let index = 0; index < batches.length; index++) {
      const { start, end } = batches[index];
      const size = fibonacci(index + 1);
      const first = Math.max(end - size, this.#sentUntil[index] ?? 0);
      // Batches nest, so a viewer who shares this one with the last shares those of all later channels.
      if (first >= end) break;
      // A short batch lacks the channel's last segments. The full batch just before it has them.
      if (first < start) this.#output.send(transmissionOf(cluster, index, start - size, first, start));
      this.#output.send(transmissionOf(cluster, index, start, start, end));
      this.#sentUntil[index] = end;
      this.#listens[index] = listenOf(cluster, index, end);
    }
    return this.#listens;
  }

  /** The smooth transition: each new channel takes over an old one that has finished by the time it starts. */
  #firstCluster(layout: SwabLayout, origin: number): Cluster {
    const numbers = Array.from({ length: layout.channels }, (_, index) => {
      const start = origin + leadOf(layout, index) * layout.slot + TIME_TOLERANCE / 10;
      const number = [...this.#freeAt].find(([, free]) => free <= start)?.[0] ?? this.#pool.acquire(origin);
      this.#freeAt.set(number, Infinity);
      return number;
    });
    return { layout, origin, firstSlot: 0, numbers };
  }
}
