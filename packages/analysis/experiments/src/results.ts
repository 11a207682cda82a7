import { confidenceInterval } from '@rondocast/core';
import { InputError } from '@rondocast/model';
import type { Interval } from '@rondocast/simulator';
import { parseJson, quote } from '@rondocast/text';
import { type Figures, hasFigures, MAXIMA, MEANS, type Outcome, type Run, SUMS } from './outcome.js';
import type { Point, Sweep } from './sweep.js';

/** The name and version of the format of saved results. */
export const RESULTS_FORMAT = 'rondo.sweep/1';

/** One value for each of the three figures that are averaged over seeds. */
type Means<Value> = Readonly<Record<(typeof MEANS)[number], Value>>;

/** Where a row lies in the grid. */
interface GridPosition extends Omit<Point, 'video'>, Pick<Sweep, 'habits'> {
  /** The video's name. */
  readonly video: string;
  /** Seconds of requests in each run. */
  readonly duration: number;
}

/** Counts are summed over the seeds, means are averaged, and peaks are the highest of any. */
export interface MeasuredRow extends GridPosition, Figures {
  /** With typical habits: what plain HTTP would average for the same viewings. */
  readonly unicastChannels?: number;
  /** All the options in force, given or chosen. */
  readonly chosen: Readonly<Record<string, unknown>>;
  /** 95%: from the spread of the seeds, or with one seed from batches within its run. */
  readonly intervals?: Means<Interval>;
  /** Seeds are common to all rows, so the runs of two rows can be compared in pairs. */
  readonly runs: readonly ({ readonly seed: number } & Means<number>)[];
  /** The verifier's messages, from the first seed that had any. Empty for a sound protocol. */
  readonly faults: readonly string[];
  /** The assumptions and warnings of all the seeds, each once. */
  readonly notices: readonly string[];
}

/** One point of the grid: its figures, or in `unfit` the reason why the protocol cannot run there. */
export type SweepRow = MeasuredRow | (GridPosition & { readonly unfit: string });

/** Seconds, bits a second and requests a second. Nothing in it depends on where or when the sweep ran. */
export interface SweepResults {
  /** Always `rondo.sweep/1`. */
  readonly format: typeof RESULTS_FORMAT;
  /** The seeds that each point was run with. */
  readonly seeds: readonly number[];
  /** One for each of the sweep's points, in the same order. */
  readonly rows: readonly SweepRow[];
}

function each<Key extends string, Value>(
  keys: readonly Key[],
  value: (key: Key) => Value,
): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, value(key)])) as Record<Key, Value>;
}

/** One row from the outcomes of one point, which are in the order of `seeds`. */
export function rowOf(
  position: GridPosition,
  seeds: readonly number[],
  outcomes: readonly Outcome[],
): SweepRow {
  const unfit = outcomes.find((outcome) => 'unfit' in outcome);
  if (unfit) return { ...position, unfit: unfit.unfit };
  const runs = outcomes as readonly Run[];
  const estimate = (key: keyof Figures): { mean: number; halfWidth: number } =>
    confidenceInterval(runs.map((run) => run[key]));
  const spread = (key: keyof Figures): Interval => {
    const { mean, halfWidth } = estimate(key);
    return [Math.max(0, mean - halfWidth), mean + halfWidth];
  };
  const intervals = runs.length > 1 ? each(MEANS, spread) : runs[0].intervals;
  return {
    ...position,
    chosen: runs[0].options,
    ...each(SUMS, (key) => runs.reduce((sum, run) => sum + run[key], 0)),
    ...each([...MEANS, 'lowerBoundChannels'], (key) => estimate(key).mean),
    ...(position.habits && {
      unicastChannels: confidenceInterval(runs.map((run) => run.unicastChannels ?? 0)).mean,
    }),
    ...each(MAXIMA, (key) => runs.reduce((most, run) => Math.max(most, run[key]), 0)),
    ...(intervals && { intervals }),
    runs: runs.map((run, index) => ({ seed: seeds[index], ...each(MEANS, (key) => run[key]) })),
    faults: runs.find(({ faults }) => faults.length > 0)?.faults ?? [],
    notices: [...new Set(runs.flatMap(({ notices }) => notices))],
  };
}

/** Whether `text` is saved results, of any version, and not a sweep to run. */
export function isResults(text: string): boolean {
  return /"format"\s*:\s*"rondo\.sweep\//.test(text);
}

function isRow(value: unknown): boolean {
  const row = (value ?? {}) as Record<string, unknown>;
  const has = (type: string, ...keys: string[]): boolean =>
    keys.every((key) => typeof row[key] === type && row[key] !== null);
  const measured = hasFigures(row) && [row.runs, row.faults, row.notices].every(Array.isArray);
  return (
    has('string', 'video', 'protocol') &&
    has('object', 'options', 'limits') &&
    has('number', 'requestRate', 'duration') &&
    ('unfit' in row ? has('string', 'unfit') : measured)
  );
}

/** Reads saved results. Throws an `InputError` that names `file`. */
export function parseResults(text: string, file?: string): SweepResults {
  const results = (parseJson(text, { file }) ?? {}) as Record<string, unknown>;
  const { format, seeds, rows } = results;
  if (format !== RESULTS_FORMAT) {
    throw new InputError(`this version reads "${RESULTS_FORMAT}", not ${quote(String(format))}`, { file });
  }
  if (!Array.isArray(seeds) || !Array.isArray(rows) || rows.length === 0) {
    throw new InputError('the results need "seeds" and "rows"', { file });
  }
  const damaged = rows.findIndex((row) => !isRow(row));
  if (damaged >= 0) throw new InputError(`row ${damaged + 1} is damaged`, { file });
  return results as unknown as SweepResults;
}
