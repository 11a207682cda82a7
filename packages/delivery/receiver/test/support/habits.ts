import { createRandom } from '@rondocast/core';
import { constantRateVideo, createPlan, demandAt } from '@rondocast/model';
import { findProtocol } from '@rondocast/registry';
import { simulate } from '@rondocast/simulator';
import { logDemand, readRequestLog, withHabits } from '@rondocast/workload';

/** As docs/delivery.md states it: a tenth of parity, and 68 bytes of headers on 1,400. */
export const OVERHEAD = 1.1 * (1 + 68 / 1400);

interface Crowd {
  readonly count: number;
  /** Of the title, in seconds. */
  readonly length: number;
  /** How many times faster than in life they jump, pause and leave. */
  readonly speed: number;
  /** All start within this many seconds, and have left after `until`. */
  readonly within: number;
  readonly until: number;
  readonly seed: number;
}

/** Scripts for players with the simulator's typical habits. */
export function typicalViewers({ count, length, speed, within, until, seed }: Crowd) {
  const random = createRandom(seed);
  const scale = 1 / speed;
  const times = Array.from({ length: count }, () => (within * random.uniform()) / scale);
  const { arrivals } = withHabits(demandAt(times), { habits: 'typical', lengths: [length], seed });
  return Array.from(arrivals, ({ time, from = 0, actions = [] }) => {
    const stretches = [{ from, seconds: 0, pauses: [] as { after: number; seconds: number }[] }];
    let [clock, paused] = [scale * time, false];
    for (const action of actions) {
      const seconds = Math.min(until, scale * action.time) - clock;
      const stretch = stretches[stretches.length - 1];
      if (paused) stretch.pauses.push({ after: stretch.seconds, seconds });
      else stretch.seconds += seconds;
      if ((clock += seconds) >= until) break;
      if (action.kind === 'play' && !paused)
        stretches.push({ from: action.position, seconds: 0, pauses: [] });
      paused = action.kind === 'pause';
    }
    return { after: scale * time, stretches };
  });
}

/** The seconds of media that the simulator sends for a server's request log, with no wait and in pieces of 2 s. */
export async function simulatedSeconds(log: Uint8Array, length: number): Promise<number> {
  const { demand } = logDemand(await readRequestLog(log), { length });
  const terms = { video: constantRateVideo(length), options: { pieceLength: 2 }, realViewers: true };
  return simulate(createPlan(findProtocol('deadline'), terms), demand).sentSeconds;
}
