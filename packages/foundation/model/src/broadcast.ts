import type { Reception } from './reception.js';
import type { Output, Scheduler } from './scheduler.js';
import type { Transmission } from './transmission.js';

/** Repeats `first` for ever, once every `period` seconds: by default back to back. */
export function* carousel(first: Transmission, period = first.end - first.start): Generator<Transmission> {
  for (let turn = 0; ; turn++) {
    yield { ...first, start: first.start + turn * period, end: first.end + turn * period };
  }
}

/**
 * The scheduler of a broadcast that ignores demand. Each of `channels` yields its transmissions in time order
 * from time 0 on, and `tune` says what a viewer who asks at a given time does.
 */
export function broadcastScheduler(
  output: Output,
  channels: readonly Iterator<Transmission>[],
  tune: (time: number) => Reception,
): Scheduler {
  const upcoming = channels.map((channel) => channel.next());
  return {
    request: ({ viewer, time }) => output.admit(viewer, tune(time)),
    advance(time) {
      channels.forEach((channel, index) => {
        let next = upcoming[index];
        for (; !next.done && next.value.start < time; next = channel.next()) output.send(next.value);
        upcoming[index] = next;
      });
    },
  };
}
