import { familyOf } from '../messages/groups.js';
import type { Platform } from '../platform.js';
import { multicastInterface } from './interfaces.js';
import { growBuffer, LastingSocket, openSocket } from './socket.js';

/** Each group gets a socket of its own, since Linux allows a socket only 20 of them. */
export const join: Platform['join'] = async ({ group, port, source, address, bufferBytes }, receive) => {
  const family = familyOf(group);
  // Bound to any address, it would get every group that the host has joined. Windows allows nothing else.
  const local = { port, address: process.platform === 'win32' ? undefined : group };
  const socket = await LastingSocket.open(address, () =>
    openSocket(family, local, (opened) => {
      growBuffer((size) => opened.setRecvBufferSize(size), bufferBytes);
      const via = multicastInterface(address, family);
      if (source === undefined) opened.addMembership(group, via);
      else opened.addSourceSpecificMembership(source, group, via);
      // A failed read is one more lost packet.
      opened.on('message', receive).on('error', () => undefined);
    }),
  );
  // Linux reports twice the size that it granted.
  const granted = socket.current.getRecvBufferSize() / (process.platform === 'linux' ? 2 : 1);
  return { bufferBytes: granted, close: () => socket.close() };
};
