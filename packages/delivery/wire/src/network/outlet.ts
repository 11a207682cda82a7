import type { Socket } from 'node:dgram';
import { familyOf } from '../messages/groups.js';
import type { Destination, Outlet, Platform } from '../platform.js';
import { multicastInterface } from './interfaces.js';
import { setSegmentSize } from './offload.js';
import { growBuffer, LastingSocket, openSocket } from './socket.js';

const SEND_BUFFER_BYTES = 2 ** 22;
/** A failure lasts, so hearing back from one send in this many is enough, and much cheaper. */
const CHECK_EVERY = 17;
/** What Linux answers when a device cannot take a batch, or a datagram of the batch would need fragments. */
const NO_BATCHES = ['EIO', 'EINVAL', 'EMSGSIZE'];

/** The datagrams as one view if they lie end to end in memory, which saves Node a step for each. */
function joined(datagrams: readonly Uint8Array[]): Uint8Array | readonly Uint8Array[] {
  const { buffer, byteOffset } = datagrams[0];
  let length = 0;
  for (const datagram of datagrams) {
    if (datagram.buffer !== buffer || datagram.byteOffset !== byteOffset + length) return datagrams;
    length += datagram.length;
  }
  return Buffer.from(buffer, byteOffset, length);
}

export const openOutlet: Platform['openOutlet'] = async ({ address, ttl, datagramBytes, onError }) => {
  const family = familyOf(address);
  const socket = await LastingSocket.open(address, () =>
    openSocket(family, { address, port: 0 }, (opened) => {
      opened.setMulticastInterface(multicastInterface(address, family) ?? address);
      opened.setMulticastTTL(ttl);
      growBuffer((size) => opened.setSendBufferSize(size), SEND_BUFFER_BYTES);
      opened.on('error', onError);
    }),
  );
  /** Whether each socket takes batches. That is first tried when there is one, which is only at a high rate. */
  const takesBatches = new WeakMap<Socket, boolean>();
  let count = 0;

  function sent(error: NodeJS.ErrnoException | null): void {
    const { current } = socket;
    if (!error) return;
    if (!takesBatches.has(current) || !NO_BATCHES.includes(error.code ?? '')) return onError(error);
    // Gateways mend the few packets that were lost in finding this out.
    takesBatches.set(current, false);
    setSegmentSize(current, 0);
  }

  function send(datagram: Uint8Array, { group, port }: Destination): void {
    socket.current.send(datagram, port, group, count++ % CHECK_EVERY ? undefined : sent);
  }

  function sendBatch(datagrams: readonly Uint8Array[], to: Destination, fullBytes: number): void {
    const { current } = socket;
    if (!takesBatches.has(current)) takesBatches.set(current, setSegmentSize(current, fullBytes));
    if (!takesBatches.get(current)) return datagrams.forEach((datagram) => send(datagram, to));
    // The kernel cuts at even steps, so a short datagram has to be the last of its send.
    for (let start = 0, end = 1; end <= datagrams.length; end++) {
      if (end < datagrams.length && datagrams[end - 1].length === fullBytes) continue;
      current.send(joined(datagrams.slice(start, end)), to.port, to.group, sent);
      start = end;
    }
  }

  const outlet: Outlet = {
    send,
    isDrained: () => socket.current.getSendQueueCount() === 0,
    close: () => socket.close(),
  };
  if (process.platform !== 'linux' || datagramBytes === undefined) return outlet;
  return { ...outlet, sendBatch: (datagrams, to) => sendBatch(datagrams, to, datagramBytes) };
};
