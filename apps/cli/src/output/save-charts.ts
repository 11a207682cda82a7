import * as library from '@rondocast/charts';
import { chartSvg, reportHtml } from '@rondocast/charts/node';
import { writeAtomically } from '@rondocast/model/node';
import { commandLine } from '@rondocast/presentation/shell';
import type { OutputFlags, Presentation } from './present.js';
import { notify } from './print.js';

export async function saveCharts(
  { plot, report }: OutputFlags,
  result: Omit<Presentation, 'json'>,
): Promise<void> {
  const charts = (await result.charts?.(library)) ?? [];
  if (plot !== undefined && charts.length === 0)
    notify(`There is nothing to draw, so ${plot} was not saved.`);
  else if (plot !== undefined) {
    await writeAtomically(plot, chartSvg(charts, { width: 900 }));
    notify(`Saved the chart${charts.length > 1 ? 's' : ''} to ${plot}.`);
  }
  if (report === undefined) return;
  const args = process.argv.slice(2);
  const blocks = [
    ...((await result.summary?.()) ?? [{ code: result.text().join('\n') }]),
    ...charts.map((chart) => ({ chart })),
    { heading: 'To make this page again' },
    { code: commandLine(...args) },
  ];
  const firstFlag = [...args, '-'].findIndex((arg) => arg.startsWith('-'));
  await writeAtomically(
    report,
    reportHtml({ title: ['rondo', ...args.slice(0, firstFlag)].join(' '), blocks }),
  );
  notify(`Saved the report to ${report}.`);
}
