import { type Chart, rateChart } from '@rondocast/charts';
import type { RateCurve } from '@rondocast/planner';
import { useMemo } from 'preact/hooks';
import type { Scenario } from '../../work/compare-jobs.js';
import { type Activity, useJob } from '../../work/use-job.js';

/** Every curve computed so far. A curve does not depend on the demand, so most changes of setting can reuse it. */
const known = new Map<string, RateCurve>();

/** Works out the curves of `protocols` one after another, and charts those that are ready. */
export function useCurves(
  readScenario: () => { scenario: Scenario; key: string },
  protocols: readonly string[],
  requestRate: number | undefined,
): { chart?: Chart; stale: boolean; activity: Activity } {
  let current: ReturnType<typeof readScenario> | undefined;
  const job = useJob('curve', (last) => {
    if (last) known.set(last.request.key, last.output);
    const { scenario, key } = (current = readScenario());
    const protocol = protocols.find((name) => !known.has(key + name));
    return protocol === undefined
      ? undefined
      : { key: key + protocol, scenario, base: key, input: { ...scenario, protocol } };
  });
  const ready = (key?: string): (RateCurve & { colour: number })[] =>
    protocols.flatMap((name, colour) => {
      const curve = known.get(`${key}${name}`);
      return curve ? [{ ...curve, colour }] : [];
    });
  const before = job.outcome?.request;
  const stale = before !== undefined && protocols.length > 0 && ready(current?.key).length === 0;
  const shown = stale ? { scenario: before.scenario, key: before.base } : current;
  const curves = ready(shown?.key);
  const chart = useMemo(() => {
    if (!shown) return undefined;
    const { video, limits, live } = shown.scenario;
    const fitting = curves.filter(({ points }) => points.length > 0);
    return rateChart({ length: video.length, wait: limits.wait ?? 0, curves: fitting, requestRate, live });
  }, [shown?.key, curves.map(({ protocol, colour }) => protocol + colour).join(), requestRate]);
  return {
    chart,
    stale,
    activity: { ...job, done: ready(current?.key).length / Math.max(1, protocols.length) },
  };
}
