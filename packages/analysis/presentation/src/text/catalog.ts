import { formatBitRate, formatDuration, formatRequestRate } from '@rondocast/model';
import type { CatalogPlan, PlannedTitle, SingleProtocol } from '@rondocast/planner';
import { groupBy } from '../group-by.js';
import { describeLimits, describeOptions } from '../labels.js';
import { type Column, fields, table } from './table.js';

const SHOWN_TITLES = 12;
/** A smaller difference between two simulations is within their random error. */
const LEAST_SAVING = 0.005;

const protocolLabel = ({ protocol, broadcast }: PlannedTitle): string =>
  `${protocol} (${broadcast ? 'broadcast' : 'on demand'})`;

const TITLE_COLUMNS: Column<PlannedTitle>[] = [
  { header: 'Title', align: 'left', cell: ({ name }) => name },
  { header: 'Length', cell: ({ length }) => formatDuration(length) },
  { header: 'Requests', cell: ({ requestRate }) => formatRequestRate(requestRate) },
  { header: 'Mean', cell: ({ meanBitsPerSecond }) => formatBitRate(meanBitsPerSecond) },
  { header: 'Protocol', align: 'left', cell: protocolLabel },
  { header: 'Options', align: 'left', cell: ({ options }) => describeOptions(options) },
];

const RIVAL_COLUMNS: Column<SingleProtocol>[] = [
  { header: '', align: 'left', cell: ({ protocol }) => protocol },
  { header: 'Mean', cell: ({ meanBitsPerSecond }) => formatBitRate(meanBitsPerSecond) },
  { header: 'Peak', cell: ({ peakBitsPerSecond }) => formatBitRate(peakBitsPerSecond) },
];

const byDemand = ({ titles }: CatalogPlan): PlannedTitle[] =>
  titles.toSorted((a, b) => b.requestRate - a.requestRate);
/** The titles under each protocol, most requested first. */
export const titlesByProtocol = (plan: CatalogPlan): [label: string, titles: PlannedTitle[]][] =>
  groupBy(byDemand(plan), protocolLabel);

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

/** The plan, its rivals and whether it fits. Without `all`, only the most requested titles get a row. */
export function catalogText(plan: CatalogPlan, all = false): string[] {
  const { titles, link, room, viewers, verified, stalls, lowerBoundBitsPerSecond: bound } = plan;
  const shown = all ? titles : byDemand(plan).slice(0, SHOWN_TITLES);
  const rate = formatRequestRate(titles.reduce((sum, { requestRate }) => sum + requestRate, 0));
  const source = bound === undefined ? 'from the log' : 'at random';
  const rivals = plan.singles.map((single) => ({ ...single, protocol: `${single.protocol} alone` }));
  return [
    ...fields({
      Titles: titlesByProtocol(plan)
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

/** What became of the file that `--output` names. */
export function savedNotice({ fits, titles }: CatalogPlan, file: string): string {
  if (!fits) return `${file} was not written, since the plan does not fit.`;
  const lacking = titles.filter(({ path }) => path === undefined).length;
  return lacking > 0
    ? `Saved ${file}. ${lacking} of its titles have no file, and need a "path" before they can be served.`
    : `Saved ${file}. "rondo serve ${file}" runs it.`;
}
