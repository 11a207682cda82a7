import { fibonacci } from '@rondocast/core';
import { type Listen, slotOf, type Transmission } from '@rondocast/model';
import { segmentsOn } from './cluster.js';

/** How a video is cut for a number of channels. */
export interface SwabLayout {
  readonly channels: number;
  /** Segments that come before the broadcast's own: 0 in FPB, and 2 (A and B) in SWAB. */
  readonly prefix: number;
  /** All segments, the prefix included. */
  readonly segments: number;
  /** Seconds in the video, in a slot and in a cluster. */
  readonly length: number;
  readonly slot: number;
  readonly period: number;
}

export function createLayout(length: number, channels: number, prefix: number): SwabLayout {
  const segments = segmentsOn(channels) + prefix;
  const slot = length / segments;
  return { channels, prefix, segments, length, slot, period: fibonacci(channels) * slot };
}

/** One period of the broadcast. Viewers who start in it take nothing from any other. */
export interface Cluster {
  readonly layout: SwabLayout;
  /** When this layout came into force. Times count whole slots from here, so that rounding never adds up. */
  readonly origin: number;
  readonly firstSlot: number;
  /** The number on the air of each of the layout's channels. */
  readonly numbers: readonly number[];
}

/** The clock time at which slot `offset` of the cluster begins. */
export function timeIn({ layout, origin, firstSlot }: Cluster, offset: number): number {
  return origin + (firstSlot + offset) * layout.slot;
}

/** The slot of the cluster that holds `time`. It is negative before the cluster. */
export function offsetIn({ layout, origin, firstSlot }: Cluster, time: number): number {
  return slotOf(time - origin, layout.slot) - firstSlot;
}

/** The slot of a cluster in which the channel at `index` starts, which is also its first segment, from 0. */
export function leadOf(layout: SwabLayout, index: number): number {
  return layout.prefix + segmentsOn(index);
}

/** Slots `start` to `end` of the channel at `index`, which lie in the batch that begins at `batchStart`. */
export function transmissionOf(
  cluster: Cluster,
  index: number,
  batchStart: number,
  start: number,
  end: number,
): Transmission {
  const { layout } = cluster;
  const lead = leadOf(layout, index);
  return {
    channel: cluster.numbers[index],
    start: timeIn(cluster, lead + start),
    end: timeIn(cluster, lead + end),
    from: (lead + start - batchStart) * layout.slot,
    to: Math.min(layout.length, (lead + end - batchStart) * layout.slot),
  };
}

/** What a viewer takes from the channel at `index`: the channel's worth of slots that ends with its batch. */
export function listenOf(cluster: Cluster, index: number, batchEnd: number): Listen {
  const last = leadOf(cluster.layout, index) + batchEnd;
  const start = timeIn(cluster, last - fibonacci(index + 1));
  return { channel: cluster.numbers[index], start, end: timeIn(cluster, last) };
}
