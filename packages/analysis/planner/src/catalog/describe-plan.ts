import { constantRateVideo, type Plan } from '@rondocast/model';
import { type Candidate, tryPlan } from './candidates.js';
import { CATALOG_FORMAT, type CatalogTitle } from './catalog-file.js';
import type { CatalogPlan } from './result.js';
import type { Title } from './title.js';
import type { Outcome } from './trial.js';

/** Seconds by which a server's measure of a file may exceed ours, since it counts the sound too. */
const LENGTH_MARGIN = 1;

/** The options in force, unless they would break a limit for a file that turns out slightly longer. */
function optionsToSave({ path }: Title, candidate: Candidate, plan: Plan): Readonly<Record<string, unknown>> {
  if (path === undefined) return plan.options;
  const { video } = plan.setting;
  const longer = constantRateVideo(video.length + LENGTH_MARGIN, video.bitsPerSecond);
  const holds = tryPlan({ ...candidate, options: plan.options }, { ...plan.setting, video: longer });
  return holds ? plan.options : candidate.options;
}

function worstCaseBitsPerSecond({ guarantees, setting: { video } }: Plan): number {
  const { frames, bitsPerSecond } = video;
  const densest = frames ? frames.fps * frames.bits.reduce((a, b) => Math.max(a, b)) : bitsPerSecond;
  return (guarantees.maxChannels ?? Infinity) * densest;
}

/** What an outcome says of each title, for the reader and for the server. */
export function describeTitles(
  titles: readonly Title[],
  { choices, result }: Outcome,
  link?: number,
): Pick<CatalogPlan, 'titles' | 'catalog' | 'worstBitsPerSecond'> {
  const saved = titles.map((title, index) => {
    const { candidate, plan } = choices[index];
    const { name, path, requestRate, video } = title;
    return {
      name,
      ...(path !== undefined && { path }),
      length: video.length,
      bitsPerSecond: video.bitsPerSecond,
      requestRate,
      protocol: plan.protocol.name,
      options: optionsToSave(title, candidate, plan),
      limits: plan.setting.limits,
    } satisfies CatalogTitle;
  });
  const worst = choices.reduce((sum, { plan }) => sum + worstCaseBitsPerSecond(plan), 0);
  return {
    worstBitsPerSecond: worst < Infinity ? worst : null,
    titles: saved.map((title, index) => {
      const { viewers, meanBitsPerSecond } = result.titles?.[index] ?? result;
      return { ...title, broadcast: choices[index].plan.tune !== undefined, viewers, meanBitsPerSecond };
    }),
    catalog: { format: CATALOG_FORMAT, ...(link !== undefined && { link }), titles: saved },
  };
}
