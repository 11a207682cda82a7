import type { ChannelPool, Listen, Output } from '@rondocast/model';
import type { Stream } from './title.js';

/** Sends the first `seconds` of the video from `time` on, on a free channel. Gives the listen that hears it all. */
export function sendPrefix(output: Output, channels: ChannelPool, time: number, seconds: number): Listen {
  const listen = { channel: channels.acquire(time), start: time, end: time + seconds };
  channels.release(listen.channel, listen.end);
  output.send({ ...listen, from: 0, to: seconds });
  return listen;
}

/** A stream that is never extended. Its viewers play from the start of `own`, and also hear `shared`. */
export function fixedStream(output: Output, own: Listen, shared: readonly Listen[] = []): Stream {
  const reception = { play: own.start, listens: [own, ...shared] };
  return { end: own.end, admit: (viewer) => output.admit(viewer, reception) };
}
