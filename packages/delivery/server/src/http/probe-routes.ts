import { randomInt } from 'node:crypto';
import { objectPackets } from '@rondocast/flute';
import { type Messages, offsetExtension } from '@rondocast/wire';
import { fullPacketBytes } from '../link/coding.js';
import type { App, Backend } from './backend.js';
import { failure } from './failure.js';

/** What every path carries, what IPv6 guarantees, and what most tunnels carry. The full size is tried as well. */
const SMALLER_SIZES = [576, 1280, 1400];
const PACKETS_PER_SIZE = 100;
const PROBE_SECONDS = 2;
/** On a capped link, the test packets take no more than this share of it. */
const LINK_SHARE = 0.25;

/** The routes by which `rondo doctor` finds out whether multicast reaches it. */
export function addProbeRoutes(app: App, { context, answers, probes, wake }: Backend): void {
  const { to, address, ttl } = probes;
  const { coding, sender, budget, clock, total, key } = context;
  const full = fullPacketBytes(coding);
  const sizes = [...SMALLER_SIZES.filter((size) => size < full), full];
  const tsi = randomInt(2 ** 32);
  let isSending = false;

  /** The packets of each size form an object whose TOI is that size. The sizes take turns, so all meet the same loss. */
  function packets(): Uint8Array[] {
    const objects = sizes.map((size) => {
      const symbolSize = coding.symbolSize - (full - size);
      const bytes = new Uint8Array(symbolSize * PACKETS_PER_SIZE);
      return [
        ...objectPackets({ ...coding, symbolSize, tsi, toi: size, bytes, extension: offsetExtension(0) }),
      ];
    });
    return Array.from({ length: PACKETS_PER_SIZE }, (_, index) =>
      objects.map((object) => object[index]),
    ).flat();
  }

  app.get('/probe', ({ env: { client } }) => {
    const session = { tsi, ...to, key };
    return answers.json({
      format: 'rondo.probe/1',
      session,
      ttl,
      interface: address,
      client,
      sizes,
      count: PACKETS_PER_SIZE,
    } satisfies Messages['probe']);
  });

  app.post('/probe', async () => {
    if (isSending) throw failure(503, 'another check is running', PROBE_SECONDS);
    const bytes = PACKETS_PER_SIZE * sizes.reduce((sum, size) => sum + size);
    const seconds = Math.max(PROBE_SECONDS, (8 * bytes) / (LINK_SHARE * budget.bitsPerSecond));
    const start = clock.now();
    wake();
    if (!budget.reserve((8 * bytes) / seconds, start, start + seconds)) {
      budget.reserve((-8 * bytes) / seconds, start, start + seconds);
      throw failure(503, 'the link is too full for test packets', PROBE_SECONDS);
    }
    isSending = true;
    await sender.send({ content: packets(), to, start, end: start + seconds }, total);
    isSending = false;
    return answers.nothing();
  });
}
