import { parsePacket } from '@rondocast/flute';
import { Decrypter, type Messages } from '@rondocast/wire';
import type { Settings } from '../settings.js';
import { type Client, ServerError } from '../sources/client.js';

/** The size of buffer that the manual advises. */
export const ADVISED_BUFFER_BYTES = 2 ** 24;
/** Switches and routers need a moment to act on a join, and the last packets need one to arrive. */
const SETTLE_SECONDS = 1;
/** The server sends one probe at a time, so a check waits this long for its turn. */
const PATIENCE_SECONDS = 20;

/** What came of a server's test packets. */
export interface ProbeResult {
  /** How many packets of each size arrived, in the order of the offer's sizes. */
  readonly arrived: readonly number[];
  /** The size of buffer that the kernel granted. */
  readonly bufferBytes: number;
}

/** Joins the group of `offer`, has the server send its test packets, and counts them. */
export async function probe(
  client: Client,
  { session, sizes }: Messages['probe'],
  address: string,
  { platform, signal }: Settings,
): Promise<ProbeResult> {
  const { clock } = platform;
  const decrypter = session.key === undefined ? undefined : new Decrypter(session.key);
  // Each size is an object whose TOI is that size. A set counts a packet once, however often the network repeats it.
  const seen = new Map(sizes.map((size) => [size, new Set<number>()]));
  const { group, port, source } = session;
  const options = { group, port, source, address, bufferBytes: ADVISED_BUFFER_BYTES };
  const membership = await platform.join(options, (datagram) => {
    const plain = decrypter ? decrypter.decrypt(datagram) : datagram;
    const packet = plain && parsePacket(plain);
    if (packet?.tsi === session.tsi && packet.symbol) seen.get(packet.toi ?? 0)?.add(packet.symbol.id);
  });
  try {
    for (const until = clock.now() + PATIENCE_SECONDS; ;) {
      await clock.sleep(SETTLE_SECONDS, signal);
      // What was sent for someone else's check would hide the loss of this one.
      for (const ids of seen.values()) ids.clear();
      try {
        await client.bytes('probe', { body: {}, signal });
        break;
      } catch (error) {
        if (!(error instanceof ServerError && error.retryAfter) || clock.now() > until) throw error;
      }
    }
    await clock.sleep(SETTLE_SECONDS, signal);
    return { arrived: Array.from(seen.values(), ({ size }) => size), bufferBytes: membership.bufferBytes };
  } finally {
    membership.close();
  }
}
