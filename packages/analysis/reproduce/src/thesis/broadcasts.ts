import { createPlan, type Plan, type Protocol, type Video } from '@rondocast/model';
import { multiplex, smoothVideo, type Traffic } from '@rondocast/multiplex';
import { llbe } from '@rondocast/protocol-llbe';
import { taf, vbrB } from '@rondocast/protocol-taf';
import type { Lab } from '../lab.js';

/** The setting in which chapters 3 and 4 compare their schemes. */
export const CHANNELS = 7;
export const WAIT = 16.5;
const GROUP_FRAMES = 12;

export type Scheme = 'VBR-B' | 'TAF' | 'LLBE';

const SCHEMES: Record<Scheme, { protocol: Protocol; options: object; wait?: number }> = {
  // With the thesis's cap on segment size, VBR-B cannot meet the thesis's wait. So it is given no wait to meet.
  'VBR-B': { protocol: vbrB, options: { cap: 32 } },
  TAF: { protocol: taf, options: { plain: true }, wait: WAIT },
  LLBE: { protocol: llbe, options: {}, wait: WAIT },
};

export function planOf(scheme: Scheme, video: Video, wait = SCHEMES[scheme].wait): Plan {
  const { protocol, options } = SCHEMES[scheme];
  return createPlan(protocol, { video, limits: { wait }, options: { channels: CHANNELS, ...options } });
}

/** A plan for each title, played to verified viewers. `smoothed` first evens out each group of pictures. */
export function plansOf(lab: Lab, scheme: Scheme, smoothed = false): Plan[] {
  return lab.once(`plans ${scheme} ${smoothed}`, () =>
    lab.titles.map(({ video }) => {
      const plan = planOf(scheme, smoothed ? smoothVideo(video, GROUP_FRAMES) : video);
      lab.verifyPlan(plan);
      return plan;
    }),
  );
}

/** All titles on one link, measured over the first `seconds` of their broadcast. */
export function trafficOf(
  lab: Lab,
  scheme: Scheme,
  { smoothed = false, seconds = lab.pick(40_000, 4000) } = {},
): Traffic {
  return lab.once(`traffic ${scheme} ${smoothed} ${seconds}`, () =>
    multiplex(plansOf(lab, scheme, smoothed), { walk: seconds }),
  );
}

/** The number under `key` in a plan's description, or NaN. */
export function describedNumber(plan: Plan, key: string): number {
  const value = plan.describe?.()[key];
  return typeof value === 'number' ? value : NaN;
}
