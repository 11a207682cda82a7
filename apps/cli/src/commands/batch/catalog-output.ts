import type * as Charts from '@rondocast/charts';
import { formatBitRate, formatDuration, formatRequestRate } from '@rondocast/model';
import type { CatalogPlan, PlannedTitle, SingleProtocol } from '@rondocast/planner';
import { describeLimits } from '../../flags/limits.js';
import { describeOptions } from '../../output/result.js';
import { type Column, fields, table } from '../../output/table.js';
import { groupBy } from './group-by.js';

const SHOWN_TITLES = 12;
/** A smaller difference between two simulations is luck. */
const LEAST_SAVING = 0.005;

const way = ({ protocol, broadcast }: PlannedTitle): string =>
  `${protocol} (${broadcast ? 'broadcast' : 'on demand'})`;

const TITLE_COLUMNS: Column<PlannedTitle>[] = [
  { header: 'Title', align: 'left', cell: ({ name }) => name },
  { header: 'Length', cell: ({ length }) => formatDuration(length) },
  { header: 'Requests', cell: ({ requestRate }) => formatRequestRate(requestRate) },
  { header: 'Mean', cell: ({ meanBitsPerSecond }) => formatBitRate(meanBitsPerSecond) },
  { header: 'Protocol', align: 'left', cell: way },
  { header: 'Options', align: 'left', cell: ({ options }) => describeOptions(options) },
];

const RIVAL_COLUMNS: Column<SingleProtocol>[] = [
  { header: '', align: 'left', cell: ({ protocol }) => protocol },
  { header: 'Mean', cell: ({ meanBitsPerSecond }) => formatBitRate(meanBitsPerSecond) },
  { header: 'Peak', cell: ({ peakBitsPerSecond }) => formatBitRate(peakBitsPerSecond) },
];

const byDemand = ({ titles }: CatalogPlan): PlannedTitle[] =>
  titles.toSorted((a, b) => b.requestRate - a.requestRate);
const byWay = (plan: CatalogPlan): [way: string, titles: PlannedTitle[]][] => groupBy(byDemand(plan), way);

function comparison({ singles, saving, aim }: CatalogPlan): string {
  if (saving === null) return 'No one protocol can serve all of these titles.';
  const rival = `${singles[0].protocol} for every title`;
  if (saving < -LEAST_SAVING) {
    return `With ${rival} the ${aim} is lower, but that plan is passed over for what it would take on the link.`;
  }
  return saving < LEAST_SAVING
    ? `On this demand the plan is no better than ${rival}.`
    : `The plan's ${aim} is ${(100 * saving).toFixed(1)}% below that of ${rival}, the best single protocol.`;
}

function verdict(plan: CatalogPlan): string[] {
  const { fits, room, faults, rejected, worstBitsPerSecond: worst } = plan;
  if (faults.length > 0) return ['The plan failed verification.', ...faults.map(({ message }) => message)];
  if (rejected > 0) return [`The plan refuses ${rejected} requests.`];
  const needed = `a link of ${formatBitRate(plan.neededBitsPerSecond)}`;
  if (room === undefined) return [`With its reserve, the simulated peak needs ${needed}.`];
  if (!fits) return [`It does not fit: at a wait of ${formatDuration(plan.wait)} it needs ${needed}.`];
  return worst !== null && worst <= room
    ? ['It fits the link under any demand.']
    : ['It fits the link throughout this simulation. Busier demand could fill the link.'];
}

export function catalogText(plan: CatalogPlan, all = false): string[] {
  const { titles, link, room, viewers, verified, stalls, lowerBoundBitsPerSecond: bound } = plan;
  const shown = all ? titles : byDemand(plan).slice(0, SHOWN_TITLES);
  const rate = formatRequestRate(titles.reduce((sum, { requestRate }) => sum + requestRate, 0));
  const source = bound === undefined ? 'from the log' : 'at random';
  const rivals = plan.singles.map((single) => ({ ...single, protocol: `${single.protocol} alone` }));
  return [
    ...fields({
      Titles: byWay(plan)
        .map(([name, { length }]) => `${length} on ${name}`)
        .join(', '),
      Demand: `${viewers} requests ${source}, at ${rate} for ${formatDuration(plan.duration)}`,
      Limits: describeLimits(titles[0].limits),
      Link: link && room ? `${formatBitRate(link)}, of which ${formatBitRate(room)} is for the media` : '',
      Verified: `${verified} of the viewers, ${stalls === 0 ? 'no stall' : `${stalls} stalled`}`,
    }),
    '',
    ...table(TITLE_COLUMNS, shown),
    ...(shown.length < titles.length
      ? [`… and ${titles.length - shown.length} more. --all shows them.`]
      : []),
    '',
    ...table(RIVAL_COLUMNS, [{ ...plan, protocol: 'This plan', options: {} }, ...rivals]),
    '',
    ...(bound && bound !== plan.boundBitsPerSecond
      ? [`No protocols can average under ${formatBitRate(bound)} in the long run at this wait.`]
      : []),
    `For these very viewings plain HTTP would average ${formatBitRate(plan.unicastBitsPerSecond)}, and the bound is ${formatBitRate(plan.boundBitsPerSecond)}.`,
    comparison(plan),
    ...verdict(plan),
  ];
}

export function savedNotice({ fits, titles }: CatalogPlan, file: string): string {
  if (!fits) return `${file} was not written, since the plan does not fit.`;
  const lacking = titles.filter(({ path }) => path === undefined).length;
  return lacking > 0
    ? `Saved ${file}. ${lacking} of its titles have no file, and need a "path" before they can be served.`
    : `Saved ${file}. "rondo serve ${file}" runs it.`;
}

export function catalogCharts(plan: CatalogPlan, library: typeof Charts): Charts.Chart[] {
  const { timeline = [], room } = plan;
  const over = (y: (step: (typeof timeline)[number]) => number): Charts.Point[] =>
    timeline.flatMap((step) => [step.start, step.end].map((x) => ({ x, y: y(step) })));
  return [
    library.figureChart({
      title: 'What each title sends',
      subtitle: `With a wait of at most ${formatDuration(plan.wait)}`,
      x: { label: 'Requests an hour', log: true },
      y: { label: 'Streams, on average' },
      series: byWay(plan).map(([name, titles]) => ({
        name,
        style: 'dots',
        points: titles.map((title) => ({
          x: title.requestRate * 3600,
          y: title.meanBitsPerSecond / title.bitsPerSecond,
        })),
      })),
    }),
    library.figureChart({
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
