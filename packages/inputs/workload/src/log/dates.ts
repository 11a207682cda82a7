import { parseDuration } from '@rondocast/model';

/** A date and time as written. Day and month may be either way round. */
export interface WrittenDate {
  /** Epoch seconds if the day comes first, or NaN if it cannot. */
  readonly dayFirst: number;
  readonly monthFirst: number;
  readonly zoned: boolean;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** Hours from UTC. Abbreviations with several meanings, such as CST, IST and BST, are left out. */
const ZONES = new Map(
  Object.entries({
    ...{
      z: 0,
      ut: 0,
      utc: 0,
      gmt: 0,
      wet: 0,
      west: 1,
      cet: 1,
      cest: 2,
      eet: 2,
      eest: 3,
      msk: 3,
      jst: 9,
      kst: 9,
    },
    ...{ est: -5, edt: -4, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, aest: 10, aedt: 11 },
  }),
);

const DATE =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(\d{1,4}|[a-z]{3,9})(?:[-/.]|\.? )(\d{1,2}|[a-z]{3,9})(?:[-/.]|[.,]? )(\d{4}|\d\d?)(?:$|(?:,? +|[t:_])(.+))/;
const CLOCK = /^(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])m\b)? ?(.*)$/;
const OFFSET = /^(?:utc|gmt)?([-+])(\d\d?):?(\d\d)?(?: \(.*\))?$/;

/** Reads ISO 8601, the access log's form, and those of spreadsheets. It never consults the machine's zone. */
export function readDate(cell: string): WrittenDate | undefined {
  const date = cell.length > 100 ? null : DATE.exec(inUsualOrder(cell.toLowerCase().replace(/ {2,}/g, ' ')));
  const clock = date && CLOCK.exec(date[4] ?? '0:00');
  if (!date || !clock) return undefined;
  const [, first, second, third] = date;
  const [, hours, minutes, seconds = '0', half, zone] = clock as (string | undefined)[];
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const second60 = Number(seconds.replace(',', '.'));
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || second60 >= 61) return undefined;
  const time = hour * 3600 + Number(minutes) * 60 + second60 - zoneOffset(zone);
  let dayFirst: number;
  let monthFirst: number;
  if (/^\d{4}$/.test(first)) {
    dayFirst = monthFirst = midnight(first, second, third);
  } else {
    dayFirst = midnight(third, second, first);
    monthFirst = midnight(third, first, second);
    if (/[a-z]/.test(first)) dayFirst = monthFirst;
    else if (/[a-z]/.test(second)) monthFirst = dayFirst;
  }
  if (Number.isNaN(time) || (Number.isNaN(dayFirst) && Number.isNaN(monthFirst))) return undefined;
  return { dayFirst: dayFirst + time, monthFirst: monthFirst + time, zoned: Boolean(zone) };
}

/** Seconds, from a time with no date such as `1:30:00`, `9:15 PM` or `90min`. As in flags, a bare `1:30` is 90 s. */
export function readClock(cell: string): number {
  if (/^\d{1,12}(?:\.\d{1,12})? ?(?:ms|s|min|h)$/i.test(cell)) return parseDuration(cell);
  const match = /^(\d{1,6})(?::([0-5]\d))?:([0-5]\d(?:[.,]\d{1,9})?)(?: ?([ap])m)?$/i.exec(cell);
  if (!match) return NaN;
  const [, lead, middle, last = '', half] = match as (string | undefined)[];
  const seconds =
    Number(last.replace(',', '.')) + (middle ? Number(lead) * 60 + Number(middle) : Number(lead)) * 60;
  return half ? ((middle ? seconds : seconds * 60) % 43_200) + (/p/i.test(half) ? 43_200 : 0) : seconds;
}

/** Respells compact dates, and those that the `date` command prints. */
function inUsualOrder(text: string): string {
  if (text.startsWith('[') && text.endsWith(']')) return inUsualOrder(text.slice(1, -1));
  if (/^\d{4}-[^\u00a0\u202f]*$/.test(text)) return text;
  return text
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/^(20\d\d)(\d\d)(\d\d)[t_ -]?(\d\d)(\d\d)(\d\d)(?!\d)/, '$1-$2-$3 $4:$5:$6')
    .replace(/^[a-z]{3} ([a-z]{3}) +(\d\d?) (\d\d:.*) (\d{4})$/, '$2 $1 $4 $3');
}

function zoneOffset(zone = ''): number {
  if (zone === '') return 0;
  const match = OFFSET.exec(zone);
  if (!match) return (ZONES.get(zone) ?? NaN) * 3600;
  const [hours, minutes] = [Number(match[2]), Number(match[3] ?? 0)];
  return hours > 14 || minutes > 59 ? NaN : (match[1] === '-' ? -60 : 60) * (hours * 60 + minutes);
}

/** Epoch seconds, or NaN for a day that does not exist. */
function midnight(yearText: string, monthText: string, dayText: string): number {
  const short = Number(yearText);
  const year = yearText.length === 2 ? short + (short < 70 ? 2000 : 1900) : short;
  const month = Number(monthText) || MONTHS.indexOf(monthText.slice(0, 3)) + 1;
  const day = Number(dayText);
  const time = Date.UTC(year, month - 1, day);
  const exists = year >= 1900 && month >= 1 && month <= 12 && day >= 1 && time < Date.UTC(year, month, 1);
  return exists ? time / 1000 : NaN;
}
