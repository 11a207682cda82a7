import { TIME_TOLERANCE, type Transmission } from '@rondocast/model';
import type { Run } from './sender.js';

interface Stream {
  start: number;
  end: number;
  from: number;
  to: number;
  constantBitRate: boolean | undefined;
  /** It has not been handed on yet, so it can still grow. */
  pending: boolean;
}

const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= TIME_TOLERANCE / 10;

const isAtPlayRate = ({ start, end, from, to, constantBitRate }: Run): boolean =>
  !constantBitRate && isNear(end - start, to - from);

/** Puts the runs of one title on channels, and joins those that follow on into one transmission. */
export class Streams {
  readonly #send: (transmission: Transmission) => void;
  /** The last thing put on each channel. */
  readonly #channels: Stream[] = [];

  constructor(send: (transmission: Transmission) => void) {
    this.#send = send;
  }

  add(run: Run): void {
    const channels = this.#channels;
    let channel = channels.findIndex(({ end, to }) => isNear(to, run.from) && isNear(end, run.start));
    const before = channel < 0 ? undefined : channels[channel];
    if (before?.pending && isAtPlayRate(before) && isAtPlayRate(run)) {
      before.end = run.end;
      before.to = run.to;
      return;
    }
    // A channel that has only just fallen free is left for the run that continues it.
    if (channel < 0) channel = channels.findIndex(({ end }) => end < run.start - TIME_TOLERANCE);
    if (channel < 0) channel = channels.length;
    else this.#handOn(channel);
    const { start, end, from, to, constantBitRate } = run;
    channels[channel] = { start, end, from, to, constantBitRate, pending: true };
  }

  flush(): void {
    for (let channel = 0; channel < this.#channels.length; channel++) this.#handOn(channel);
  }

  #handOn(channel: number): void {
    const stream = this.#channels[channel];
    if (!stream.pending) return;
    stream.pending = false;
    const { start, end, from, to, constantBitRate } = stream;
    this.#send({ channel, start, end, from, to, ...(constantBitRate && { constantBitRate }) });
  }
}
