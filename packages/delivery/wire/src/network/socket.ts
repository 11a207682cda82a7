import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { watchInterface } from './interfaces.js';

/** A failed attempt to open a socket again is repeated after this. A new IPv6 address is unusable for a second or two. */
const RETRY_MILLISECONDS = 500;

/** Opens a UDP socket and hands it to `prepare`. If either fails, the socket is closed. */
export async function openSocket(
  family: 4 | 6,
  local: { readonly address: string | undefined; readonly port: number },
  prepare: (socket: Socket) => void,
): Promise<Socket> {
  // Everything that it is given is an address already. Node's own lookup would put off each packet to the next tick.
  const socket = createSocket({
    type: `udp${family}`,
    reuseAddr: local.port !== 0,
    lookup: (host, _, done) => done(null, host, family),
  });
  try {
    const listening = once(socket, 'listening');
    socket.bind({ ...local, exclusive: true });
    await listening;
    prepare(socket);
    return socket;
  } catch (error) {
    socket.close();
    throw error;
  }
}

/** Makes a socket's buffer as large as it may be, up to `bytes`. Linux caps the size in silence, and the BSDs refuse it. */
export function growBuffer(resize: (bytes: number) => void, bytes: number): void {
  for (let size = bytes; size >= 2 ** 16; size /= 2) {
    try {
      return resize(size);
    } catch {
      continue;
    }
  }
}

/**
 * A socket that follows its interface. The kernel ties multicast to an interface's index, which is new when the
 * interface is removed and made again, so the socket is then replaced.
 */
export class LastingSocket {
  /** Until a replacement is ready, this is the old one, which may carry nothing. */
  current: Socket;
  readonly #open: () => Promise<Socket>;
  readonly #unwatch: () => void;
  /** Counts the changes, so that an attempt which a later change has overtaken gives up. */
  #changes = 0;

  private constructor(first: Socket, address: string, open: () => Promise<Socket>) {
    this.current = first;
    this.#open = open;
    this.#unwatch = watchInterface(address, (current) => {
      const change = ++this.#changes;
      if (current !== undefined) void this.#replace(change);
    });
  }

  /** Rejects if the first socket cannot be opened. */
  static async open(address: string, open: () => Promise<Socket>): Promise<LastingSocket> {
    return new LastingSocket(await open(), address, open);
  }

  close(): void {
    this.#changes++;
    this.#unwatch();
    this.current.close();
  }

  async #replace(change: number): Promise<void> {
    if (change !== this.#changes) return;
    const socket = await this.#open().catch(() => undefined);
    if (change !== this.#changes) socket?.close();
    else if (!socket) setTimeout(() => void this.#replace(change), RETRY_MILLISECONDS).unref();
    else {
      this.current.close();
      this.current = socket;
    }
  }
}
