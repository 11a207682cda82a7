import {
  type Design,
  type Listen,
  NO_OUTPUT,
  type Output,
  type Reception,
  type Scheduler,
  slotOf,
  TIME_TOLERANCE,
  UnfitError,
} from '@rondocast/model';
import { ChannelNumbers } from './channel-numbers.js';

type Broadcast = Pick<Design, 'createScheduler'>;

/** What goes in front of a broadcast. */
export interface Lead {
  /** Seconds of media in segments A and B together. */
  readonly prefix: number;
  /** The broadcast's longest wait, and the length of B. A is the rest of the prefix, and is no shorter. */
  readonly slot: number;
  /** Whether a viewer of the broadcast neither listens nor plays until the next slot. */
  readonly onSlots: boolean;
}

/** Some broadcasts start a viewer who asks exactly on a boundary at once. Asking this much later avoids that. */
const INSIDE_SLOT = 2 * TIME_TOLERANCE;

/** Enough to meet every phase of a broadcast's first few channels, which are the only ones that can start early. */
const PROBED_SLOTS = 64;

/** Asks a broadcast what it does with a viewer in each of its first slots. Throws if it does not say at once. */
export function startsOnSlots(name: string, broadcast: Broadcast, slot: number): boolean {
  const answers: Reception[] = [];
  const admit = (_: number, reception: Reception): void => void answers.push(reception);
  const scheduler = broadcast.createScheduler({ ...NO_OUTPUT, admit });
  for (let viewer = 0; viewer < PROBED_SLOTS; viewer++) {
    const time = viewer * slot + INSIDE_SLOT;
    scheduler.advance(time);
    scheduler.request({ viewer, title: 0, time });
    if (answers.length <= viewer)
      throw new UnfitError(`${name} queues its requests, so it is no broadcast to start early`);
  }
  return answers.every(({ play, listens }, index) => {
    const isOnTime = (time: number): boolean => time >= (index + 1) * slot - TIME_TOLERANCE;
    return isOnTime(play) && listens.every(({ start }) => isOnTime(start));
  });
}

/**
 * Puts segments A and B in front of a broadcast. The broadcast holds the video after the prefix, and its
 * clock runs behind by the length of A. So it learns of a request just as A ends, and its wait is over by the
 * time that B has played.
 */
export function instantScheduler(
  output: Output,
  broadcast: Broadcast,
  { prefix, slot, onSlots }: Lead,
): Scheduler {
  const delay = prefix - slot;
  const channels = new ChannelNumbers();
  const delayed = <Item extends Listen>(item: Item): Item => ({
    ...item,
    channel: channels.ofBroadcast(item.channel),
    start: item.start + delay,
    end: item.end + delay,
  });
  const send = (now: number, start: number, from: number, to: number): Listen => {
    const end = start + to - from;
    const listen = { channel: channels.borrow(now, end), start, end };
    output.send({ ...listen, from, to });
    return listen;
  };

  let opening: Reception = { play: 0, listens: [] };
  let segmentB: { slot: number; listen: Listen } | undefined;
  let clock = 0;
  const inner = broadcast.createScheduler({
    send: (part) => output.send({ ...delayed(part), from: part.from + prefix, to: part.to + prefix }),
    admit: (viewer, { listens }) =>
      output.admit(viewer, { ...opening, listens: [...opening.listens, ...listens.map(delayed)] }),
    retune() {
      throw new Error('instant start cannot follow a broadcast that retunes its viewers');
    },
    refuse: (viewer, refusal) => output.refuse(viewer, refusal),
  });
  return {
    request(request) {
      const { time } = request;
      const current = slotOf(time, slot);
      if (segmentB?.slot !== current)
        segmentB = { slot: current, listen: send(time, delay + current * slot, delay, prefix) };
      opening = { play: time, listens: [send(time, time, 0, delay), segmentB.listen] };
      clock = Math.max(clock, time, onSlots ? current * slot + INSIDE_SLOT : 0);
      inner.request({ ...request, time: clock });
    },
    advance: (time) => inner.advance((clock = Math.max(clock, time))),
  };
}
