import { type Row, type Table, take } from '@rondocast/text';

const SIZE = /^(\d+(?:\.\d{6})?) (?=.)(?:([KMG])(i?))?(?:byte)?$/;
const TIME = /^(-?\d+\.\d{6}) (?=.)([mu]?)s?$/;

/** Undoes `-unit`, `-prefix` and `-pretty`, which print `2.693359 Kibyte` for 2758. Other tables stay as they are. */
export function withoutUnits(table: Table): Table {
  if (!table.sample.some(({ cells }) => cells.some((cell) => SIZE.test(cell)))) return table;
  const rows = {
    *[Symbol.iterator](): Generator<Row> {
      for (const row of table.rows) yield { ...row, cells: row.cells.map(plain) };
    },
  };
  return { ...table, rows, sample: take(rows, table.sample.length) };
}

function plain(cell: string): string {
  const size = SIZE.exec(cell);
  if (size) {
    const power = size[2] ? 'KMG'.indexOf(size[2]) + 1 : 0;
    return String(Math.round(Number(size[1]) * (size[3] ? 1024 : 1000) ** power));
  }
  const time = TIME.exec(cell);
  return time ? (Number(time[1]) / 1000 ** (time[2] ? 'mu'.indexOf(time[2]) + 1 : 0)).toFixed(6) : cell;
}
