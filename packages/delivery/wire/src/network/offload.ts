// Linux can take many datagrams of one size in a single send, and cut them apart as late as the network card. That
// makes a packet several times cheaper. Node has no call for the option, so it is set through the C library.
import type { Socket } from 'node:dgram';
import { createRequire } from 'node:module';

const SOL_UDP = 17;
const UDP_SEGMENT = 103;

type SetOption = (socket: number, level: number, option: number, value: Int32Array, bytes: number) => number;

/** The part of the optional package `koffi` that is used. */
interface Koffi {
  load(library: null): { func(declaration: string): SetOption };
}

let setOption: SetOption | undefined;

/** Has the kernel cut what `socket` sends into datagrams of `bytes`, or stop that for 0. Returns whether it could. */
export function setSegmentSize(socket: Socket, bytes: number): boolean {
  try {
    setOption ??= (createRequire(import.meta.url)('koffi') as Koffi)
      .load(null)
      .func('int setsockopt(int, int, int, const void *, unsigned int)');
    // Node keeps a socket's descriptor under a private symbol. If that ever changes, packets go one at a time.
    const [state] = Object.getOwnPropertySymbols(socket).filter(
      ({ description }) => description === 'state symbol',
    );
    const { fd } = (socket as unknown as Record<symbol, { handle: { fd: number } }>)[state].handle;
    return setOption(fd, SOL_UDP, UDP_SEGMENT, Int32Array.of(bytes), 4) === 0;
  } catch {
    return false;
  }
}
