import { type Chart, figureChart, type Point } from '@rondocast/charts';
import type { MeasuredRow, SweepResults } from '@rondocast/experiments';
import { formatRequestRate } from '@rondocast/model';
import { groupBy } from '../group-by.js';
import { isMeasured, setting, variant } from '../sweep-rows.js';

const MOST_CHARTS = 24;

/** A chart for each video and set of limits: lines over the rates, or bars where there is only one rate. */
export function sweepCharts({ rows }: SweepResults): Chart[] {
  const groups = groupBy(rows.filter(isMeasured), setting);
  const names = [...new Set(rows.map(variant))];
  return groups.slice(0, MOST_CHARTS).map(([subtitle, group], index) => {
    const bars = group.every(({ requestRate }) => requestRate === group[0].requestRate);
    const byRate = group.toSorted((a, b) => a.requestRate - b.requestRate);
    const point = (row: MeasuredRow): Point => {
      const [low, high] = row.intervals?.meanChannels ?? [];
      return { x: bars ? variant(row) : row.requestRate * 3600, y: row.meanChannels, low, high };
    };
    const lines = groupBy(byRate, variant).map(([name, some]) => ({
      name,
      colour: names.indexOf(name),
      points: some.map(point),
    }));
    // Without a limit on the wait, each protocol has a bound of its own.
    const bound = groupBy(byRate, (row) => String(row.requestRate))
      .filter(([, [row]]) => row.limits.wait !== undefined)
      .map(([, [row]]) => ({ x: row.requestRate * 3600, y: row.lowerBoundChannels }));
    const more = groups.length > MOST_CHARTS ? ` (${index + 1} of ${groups.length})` : '';
    return figureChart({
      title: bars ? `Bandwidth at ${formatRequestRate(group[0].requestRate)}` : 'Bandwidth against demand',
      subtitle: `${subtitle}${more}`,
      x: bars ? {} : { label: 'Requests an hour', log: true },
      y: { label: 'Streams, on average' },
      series: bars
        ? [{ name: 'mean, with its 95% interval', points: group.map(point) }]
        : [
            ...lines,
            ...(bound.length > 0 ? [{ name: 'lower bound', style: 'bound' as const, points: bound }] : []),
          ],
    });
  });
}
