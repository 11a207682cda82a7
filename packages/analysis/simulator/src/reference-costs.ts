import {
  type Baseline,
  baselines,
  type Demand,
  hindsightLowerBound,
  lowerBoundChannels,
} from '@rondocast/model';
import type { SimulationResult, TitleResult } from './result.js';
import { type Span, sum } from './span.js';

export interface ReferenceCosts extends Pick<
  SimulationResult,
  'unicastSeconds' | 'boundSeconds' | 'lowerBoundChannels'
> {
  readonly titles: readonly Pick<TitleResult, 'unicastChannels' | 'boundChannels'>[];
}

/** What a run is measured against. `steady` says that `measured` is a steady state and not the whole run. */
export function referenceCosts(
  demand: Demand,
  deadlines: readonly { length: number; wait: number }[],
  { measured, steady }: { measured: Span; steady: boolean },
  cache = new Map<string, readonly Baseline[]>(),
): ReferenceCosts {
  const span = steady ? ([measured.start, measured.end] as const) : undefined;
  const key = JSON.stringify([deadlines, span]);
  const found = cache.get(key) ?? baselines(demand, deadlines, span);
  cache.set(key, found);
  const titles = found.map(({ unicastSecondsInSpan, boundSecondsInSpan }) => ({
    unicastChannels: measured.perSecond(unicastSecondsInSpan),
    boundChannels: measured.perSecond(boundSecondsInSpan),
  }));
  const lowerBound = (): number => {
    if (demand.realViewers) return sum(titles.map(({ boundChannels }) => boundChannels));
    if (!steady) return measured.perSecond(hindsightLowerBound(demand.arrivals, deadlines));
    return sum(
      deadlines.map(({ length, wait }, title) => lowerBoundChannels(length, wait, demand.rates[title] ?? 0)),
    );
  };
  return {
    unicastSeconds: sum(found.map(({ unicastSeconds }) => unicastSeconds)),
    boundSeconds: sum(found.map(({ boundSeconds }) => boundSeconds)),
    lowerBoundChannels: lowerBound(),
    titles,
  };
}
