import { formatBitRate, type Json, type Plan } from '@rondocast/model';
import { compact, describeLimits, describeProtocol } from '../labels.js';
import { fields, table } from './table.js';

type Row = Readonly<Record<string, Json>>;

const MOST_ROWS = 40;

/** `peakBitsPerSecond` becomes `Peak rate`. */
function labelOf(key: string): string {
  const words = key
    .replace(/bitsPerSecond/i, 'Rate')
    .replace(/(?<=.)[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words[0].toUpperCase() + words.slice(1);
}

function cell(key: string, value: Json): string {
  if (value === undefined) return '';
  return typeof value === 'number' && /bitsPerSecond$/i.test(key) ? formatBitRate(value) : compact(value);
}

function isTable(value: Json): value is readonly Row[] {
  return Array.isArray(value) && typeof value[0] === 'object' && !Array.isArray(value[0]);
}

function listing(key: string, rows: readonly Row[]): string[] {
  const shown = rows.slice(0, MOST_ROWS);
  const columns = [...new Set(shown.flatMap((row) => Object.keys(row)))].map((name) => ({
    header: labelOf(name),
    align: shown.some((row) => Array.isArray(row[name])) ? ('left' as const) : ('right' as const),
    cell: (row: Row) => cell(name, row[name]),
  }));
  const more = rows.length > MOST_ROWS ? [`… ${rows.length} in all. --json lists them.`] : [];
  return ['', `${labelOf(key)}:`, ...table(columns, shown), ...more];
}

/** Any protocol's description: its single values as labelled lines, and its lists of records as tables. */
export function planText(plan: Plan, description: Row, video: string): string[] {
  const entries = Object.entries(description).filter(([key]) => key !== 'options');
  const single = entries.filter(([, value]) => !isTable(value));
  const guarantees = Object.entries<number | undefined>({ ...plan.guarantees }).map(([key, most]) => [
    key,
    most && Number(most.toFixed(4)),
  ]);
  return [
    ...fields({
      Protocol: describeProtocol(plan.protocol.name, plan.options),
      Video: video,
      'At most': describeLimits(Object.fromEntries(guarantees) as Plan['guarantees']),
      ...Object.fromEntries(single.map(([key, value]) => [labelOf(key), cell(key, value)])),
    }),
    ...entries.flatMap(([key, value]) => (isTable(value) ? listing(key, value) : [])),
    '',
    'These figures come from formulas. "rondo simulate" verifies and measures the plan.',
  ];
}
