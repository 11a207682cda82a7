import { type Chart, figureChart, type Point } from '@rondocast/charts';
import { formatDuration } from '@rondocast/model';
import type { CatalogPlan } from '@rondocast/planner';
import { titlesByProtocol } from '../text/catalog.js';

/** What each title sends, and all titles together over time. The plan must have been asked for a timeline. */
export function catalogCharts(plan: CatalogPlan): Chart[] {
  const { timeline = [], room } = plan;
  const over = (y: (step: (typeof timeline)[number]) => number): Point[] =>
    timeline.flatMap((step) => [step.start, step.end].map((x) => ({ x, y: y(step) })));
  return [
    figureChart({
      title: 'What each title sends',
      subtitle: `With a wait of at most ${formatDuration(plan.wait)}`,
      x: { label: 'Requests an hour', log: true },
      y: { label: 'Streams, on average' },
      series: titlesByProtocol(plan).map(([name, titles]) => ({
        name,
        style: 'dots',
        points: titles.map((title) => ({
          x: title.requestRate * 3600,
          y: title.meanBitsPerSecond / title.bitsPerSecond,
        })),
      })),
    }),
    figureChart({
      title: 'All titles together',
      x: { label: 'Time', unit: 'duration' },
      y: { label: 'Bandwidth', unit: 'bitRate' },
      height: 260,
      series: [
        { name: 'mean of each step', style: 'step', points: over((step) => step.meanBitsPerSecond) },
        { name: 'highest peak', style: 'step', points: over(() => plan.peakBitsPerSecond) },
        ...(room
          ? [{ name: 'link, less its reserve', style: 'bound' as const, points: over(() => room) }]
          : []),
      ],
    }),
  ];
}
