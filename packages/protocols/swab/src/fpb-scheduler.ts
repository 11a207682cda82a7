import { fibonacci } from '@rondocast/core';
import {
  broadcastScheduler,
  ChannelPool,
  type Output,
  type Reception,
  type Scheduler,
  slotOf,
  TIME_TOLERANCE,
  type Transmission,
} from '@rondocast/model';
import { batchesAt } from './cluster.js';
import { type Cluster, type SwabLayout, listenOf, offsetIn, timeIn, transmissionOf } from './layout.js';
import { ParsimoniousBroadcast } from './parsimonious.js';

function nthCluster(layout: SwabLayout, turn: number): Cluster {
  const numbers = Array.from({ length: layout.channels }, (_, index) => index);
  return { layout, origin: 0, firstSlot: turn * fibonacci(layout.channels), numbers };
}

function waitsForNextCluster(layout: SwabLayout, offset: number, latestStart: number): boolean {
  return offset >= fibonacci(layout.channels) || offset * layout.slot > latestStart + TIME_TOLERANCE;
}

function receptionAt(cluster: Cluster, offset: number): Reception {
  const listens = batchesAt(cluster.layout.channels, offset).map(({ end }, index) =>
    listenOf(cluster, index, end),
  );
  return { play: timeIn(cluster, offset), listens };
}

/** What a viewer who asks at `time` does. It starts with the next slot. */
export function tuneFpb(layout: SwabLayout, latestStart: number, time: number): Reception {
  const slot = slotOf(time, layout.slot);
  const turn = Math.floor(slot / fibonacci(layout.channels));
  const offset = (slot % fibonacci(layout.channels)) + 1;
  return waitsForNextCluster(layout, offset, latestStart)
    ? receptionAt(nthCluster(layout, turn + 1), 0)
    : receptionAt(nthCluster(layout, turn), offset);
}

function* everyBatch(layout: SwabLayout, index: number): Generator<Transmission> {
  for (let turn = 0; ; turn++) {
    const cluster = nthCluster(layout, turn);
    for (let offset = 0; offset < fibonacci(layout.channels);) {
      const { start, end } = batchesAt(layout.channels, offset)[index];
      yield transmissionOf(cluster, index, start, start, end);
      offset = end;
    }
  }
}

export function periodicFpb(output: Output, layout: SwabLayout, latestStart: number): Scheduler {
  let last: Reception | undefined;
  const channels = Array.from({ length: layout.channels }, (_, index) => everyBatch(layout, index));
  return broadcastScheduler(output, channels, (time) => {
    const reception = tuneFpb(layout, latestStart, time);
    return last?.play === reception.play ? last : (last = reception);
  });
}

export function parsimoniousFpb(
  output: Output,
  layoutAt: (time: number) => SwabLayout,
  latestStart: number,
): Scheduler {
  const broadcast = new ParsimoniousBroadcast(output, new ChannelPool(), layoutAt);
  let last: Reception | undefined;
  return {
    request({ viewer, time }) {
      let cluster = broadcast.clusterAt(time);
      let offset = Math.max(0, offsetIn(cluster, time) + 1);
      if (waitsForNextCluster(cluster.layout, offset, latestStart))
        [cluster, offset] = [broadcast.nextCluster(), 0];
      const play = timeIn(cluster, offset);
      if (last?.play !== play) last = { play, listens: broadcast.serve(offset).slice() };
      output.admit(viewer, last);
    },
    advance: () => undefined,
  };
}
