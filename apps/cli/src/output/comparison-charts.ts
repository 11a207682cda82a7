import type * as Charts from '@rondocast/charts';
import { formatBitRate, formatDuration, type Protocol } from '@rondocast/model';
import { type CompareRequest, type Comparison, rateCurve, recommend, shortlist } from '@rondocast/planner';
import { findProtocol } from '@rondocast/registry';
import { withProgress } from './progress.js';
import { rounded } from './result.js';

/** The advice and the whole table, for a report. */
export function comparisonSummary(comparison: Comparison): Charts.ReportBlock[] {
  const columns = ['Protocol', 'Mean streams', 'Peak streams', 'Mean rate', 'Peak rate', 'Longest wait'];
  const rows = comparison.results.map((row) => [
    row.protocol,
    row.meanChannels.toFixed(2),
    rounded(row.peakChannels),
    formatBitRate(row.meanBitsPerSecond),
    formatBitRate(row.smoothedPeakBitsPerSecond),
    formatDuration(row.maxWait),
    rounded(row.maxClientChannels),
    formatDuration(row.maxClientBuffer),
    row.boundRatio?.toFixed(2),
  ]);
  const unfit = comparison.unfit.map(({ protocol, reason }) => [protocol, reason]);
  const faulty = comparison.faulty.map(({ protocol, faults }) => [protocol, faults[0].message]);
  return [
    { text: recommend(comparison).join(' ') },
    ...(rows.length > 0
      ? [{ table: { columns: [...columns, 'Viewer streams', 'Viewer buffer', 'Ratio to bound'], rows } }]
      : []),
    ...(unfit.length > 0 ? [{ table: { columns: ['Does not fit', 'Reason'], rows: unfit } }] : []),
    ...(faulty.length > 0 ? [{ table: { columns: ['Faulty', 'First fault'], rows: faulty } }] : []),
  ];
}

/** The protocols of the printed table, each simulated again over a range of request rates. */
export async function comparisonCharts(
  { figureChart, rateChart }: typeof Charts,
  request: CompareRequest & { protocols: readonly Protocol[] },
  comparison: Comparison,
  all: boolean,
): Promise<Charts.Chart[]> {
  const shown = all ? comparison.results : shortlist(comparison);
  if (shown.length === 0) return [];
  const { limits } = comparison;
  // Curves over the rate are of the papers' viewer, and would say nothing of this comparison.
  if (request.demand.realViewers) {
    const points = shown.map(({ protocol, meanChannels }) => ({ x: protocol, y: meanChannels }));
    const subtitle = `For these viewings plain HTTP takes ${rounded(shown[0].unicastChannels)} streams, and the bound is ${rounded(shown[0].boundChannels)}`;
    const y = { label: 'Streams, on average' };
    return [figureChart({ title: 'Bandwidth', subtitle, x: {}, y, series: [{ name: 'mean', points }] })];
  }
  const curves = await withProgress((report) =>
    shown.map(({ protocol }, index) => {
      report(index / shown.length, `drawing ${protocol}`);
      return rateCurve(findProtocol(protocol, request.protocols), { ...request, limits });
    }),
  );
  const { video, demand, live } = request;
  return [
    rateChart({ length: video.length, wait: limits.wait ?? 0, curves, requestRate: demand.rates[0], live }),
  ];
}
