import { type Chart, figureChart, rateChart, type ReportBlock } from '@rondocast/charts';
import type { Protocol } from '@rondocast/model';
import { type CompareRequest, type Comparison, rateCurve, recommend, shortlist } from '@rondocast/planner';
import { findProtocol } from '@rondocast/registry';
import { rounded } from '../numbers.js';
import { RANKING_COLUMNS } from '../ranking.js';

/** The advice and the whole table, for a report. */
export function comparisonSummary(comparison: Comparison): ReportBlock[] {
  const columns = ['Protocol', 'Mean streams', ...RANKING_COLUMNS.map(({ header }) => header)];
  const rows = comparison.results.map((row) => [
    row.protocol,
    row.meanChannels.toFixed(2),
    ...RANKING_COLUMNS.map(({ cell }) => cell(row)),
  ]);
  const unfit = comparison.unfit.map(({ protocol, reason }) => [protocol, reason]);
  const faulty = comparison.faulty.map(({ protocol, faults }) => [protocol, faults[0].message]);
  return [
    { text: recommend(comparison).join(' ') },
    ...(rows.length > 0 ? [{ table: { columns, rows } }] : []),
    ...(unfit.length > 0 ? [{ table: { columns: ['Does not fit', 'Reason'], rows: unfit } }] : []),
    ...(faulty.length > 0 ? [{ table: { columns: ['Faulty', 'First fault'], rows: faulty } }] : []),
  ];
}

/** The protocols of the printed table, each simulated again over a range of request rates. */
export function comparisonCharts(
  request: CompareRequest & { protocols: readonly Protocol[] },
  comparison: Comparison,
  all: boolean,
  onProgress?: (done: number, label: string) => void,
): Chart[] {
  const shown = all ? comparison.results : shortlist(comparison);
  if (shown.length === 0) return [];
  const { limits } = comparison;
  // Rate curves assume viewers who watch to the end, so a comparison of real viewers gets bars instead.
  if (request.demand.realViewers) {
    const points = shown.map(({ protocol, meanChannels }) => ({ x: protocol, y: meanChannels }));
    const subtitle = `For these viewings plain HTTP takes ${rounded(shown[0].unicastChannels)} streams, and the bound is ${rounded(shown[0].boundChannels)}`;
    const y = { label: 'Streams, on average' };
    return [figureChart({ title: 'Bandwidth', subtitle, x: {}, y, series: [{ name: 'mean', points }] })];
  }
  const curves = shown.map(({ protocol }, index) => {
    onProgress?.(index / shown.length, `drawing ${protocol}`);
    return rateCurve(findProtocol(protocol, request.protocols), { ...request, limits });
  });
  const { video, demand, live } = request;
  return [
    rateChart({ length: video.length, wait: limits.wait ?? 0, curves, requestRate: demand.rates[0], live }),
  ];
}
