import { formatBitRate, formatDuration } from '@rondocast/model';
import type { Finding, Unit } from './experiment.js';
import type { Claim } from './reproduce.js';
import { listOf, RULES, type Value } from './verdict.js';

/**
 * Whole numbers in full, and others to three digits. Values near 1 get four, since a ranking depends on which side
 * they fall.
 */
function digits(value: number): string {
  if (Number.isInteger(value)) return String(value);
  return String(Number(value.toPrecision(Math.abs(value - 1) < 0.01 ? 4 : 3)));
}

const FORMATS: Record<Unit, (value: number) => string> = {
  duration: formatDuration,
  bitRate: formatBitRate,
  share: (value) => `${digits(value * 100)}%`,
  times: (value) => `${digits(value)}×`,
};

function formatValue(value: Value, unit?: Unit, between = ', '): string {
  const format = unit ? FORMATS[unit] : digits;
  const each = (one: number): string => (Number.isFinite(one) ? format(one) : one > 0 ? 'infinite' : 'none');
  return listOf(value).map(each).join(between);
}

/** The two values of a claim as a reader should see them. The published one carries its test and tolerance. */
export function formatClaim({ test, published, measured, unit }: Finding): {
  published: string;
  measured: string;
} {
  const ours = formatValue(measured, unit);
  if (test === 'between') return { published: formatValue(published, unit, ' to '), measured: ours };
  const { words = '', tolerance = '' } = test === 'other-traces' ? {} : RULES[test];
  return {
    published: `${words} ${formatValue(published, unit)} ${tolerance && `(${tolerance})`}`.trim(),
    measured: ours,
  };
}

/** The claims as a table: a row of headings, and then a row for each. */
export function claimTable(claims: readonly Claim[]): string[][] {
  const rows = claims.map((each) => {
    const { published, measured } = formatClaim(each);
    const note = each.byConstruction ? 'True by construction' : (each.note ?? '');
    return [each.figure, each.claim, published, measured, each.basis, each.verdict, note];
  });
  return [['Figure', 'Claim', 'Published', 'Ours', 'Basis', 'Verdict', 'Note'], ...rows];
}
