import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { networkInterfaces } from 'node:os';
import { InputError } from '@rondocast/model';
import type { Platform } from './platform.js';

const SEND_BUFFER_BYTES = 2 ** 22;
/** A failure lasts, so hearing back from one send in this many is enough, and much cheaper. */
const CHECK_EVERY = 17;

/** The IPv4 address of an interface that is given by name or by address. Throws `InputError`. */
export function interfaceAddress(nameOrAddress: string): string {
  const known = Object.entries(networkInterfaces()).flatMap(([name, entries = []]) =>
    entries.filter(({ family }) => family === 'IPv4').map(({ address }) => ({ name, address })),
  );
  const found = known.find(({ name, address }) => name === nameOrAddress || address === nameOrAddress);
  if (found) return found.address;
  const list = known.map(({ name, address }) => `${name} (${address})`).join(', ') || 'none';
  throw new InputError(`there is no IPv4 interface "${nameOrAddress}" (this machine has: ${list})`);
}

/** Hands `socket` to `prepare`, and closes it if that fails. */
async function prepared(socket: Socket, prepare: () => Promise<void>): Promise<void> {
  try {
    await prepare();
  } catch (error) {
    socket.close();
    throw error;
  }
}

function grow(resize: (bytes: number) => void, bytes: number): void {
  // Linux caps the size in silence, and the BSDs refuse it.
  for (let size = bytes; size >= 2 ** 16; size /= 2) {
    try {
      return resize(size);
    } catch {
      continue;
    }
  }
}

export const openOutlet: Platform['openOutlet'] = async ({ address, ttl, onError }) => {
  // Groups are addresses already. Node's own lookup would put off each packet until the next tick.
  const socket = createSocket({ type: 'udp4', lookup: (host, _, done) => done(null, host, 4) });
  await prepared(socket, async () => {
    const listening = once(socket, 'listening');
    socket.bind(0, address);
    await listening;
    socket.setMulticastInterface(address);
    socket.setMulticastTTL(ttl);
    grow((size) => socket.setSendBufferSize(size), SEND_BUFFER_BYTES);
  });
  socket.on('error', onError);
  const sent = (error: Error | null): void => {
    if (error) onError(error);
  };
  let count = 0;
  return {
    send: (datagram, { group, port }) =>
      socket.send(datagram, port, group, count++ % CHECK_EVERY ? undefined : sent),
    close: () => socket.close(),
  };
};

/** Each group gets a socket of its own, since Linux allows a socket only 20 of them. */
export const join: Platform['join'] = async ({ group, port, address, bufferBytes }, receive) => {
  const socket = createSocket({ type: 'udp4', reuseAddr: true }, receive);
  await prepared(socket, async () => {
    // Bound to any address, it would get every group that the host has joined. Windows allows nothing else.
    socket.bind({ port, address: process.platform === 'win32' ? undefined : group, exclusive: true });
    await once(socket, 'listening');
    grow((size) => socket.setRecvBufferSize(size), bufferBytes);
    socket.addMembership(group, address);
  });
  // A failed read is one more lost packet.
  socket.on('error', () => undefined);
  // Linux reports twice the size that it granted.
  const granted = socket.getRecvBufferSize() / (process.platform === 'linux' ? 2 : 1);
  return { bufferBytes: granted, close: () => socket.close() };
};

export const addressTowards: Platform['addressTowards'] = async (host) => {
  const socket = createSocket('udp4');
  try {
    socket.connect(9, host);
    await once(socket, 'connect');
    return socket.address().address;
  } finally {
    socket.close();
  }
};
