import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatCsv } from '../src/csv.js';
import { delimitedTable, numberReader, readNumber, TextFile } from '../src/index.js';

async function open(text) {
  const file = await TextFile.open(Buffer.from(text));
  const table = delimitedTable(file, (names) => names.some((name) => /^size/i.test(name)));
  return { file, table, cells: [...table.rows].map(({ cells }) => cells) };
}

describe('delimitedTable', () => {
  it.each([
    ['commas', 'time,size\n0.5,12\n1,34\n'],
    ['semicolons and decimal commas', 'time;size\n0,5;12\n1;34\n'],
    ['spaces and decimal commas', 'time size\n0,5 12\n1,0 34\n'],
    ['runs of tabs', 'time\tsize\n0.5\t\t12\n1\t\t34\n'],
    ['runs of commas', 'time,,size\n0.5,,12\n1,,34\n'],
    ['bars and a rule', 'time | size\n-----|-----\n0.5 | 12\n1 | 34\n'],
    ['a declared separator', 'sep=;\ntime;size\n0.5;12\n1;34\n'],
    ['titles and details', 'My film\nExported,2024-01-31\n\ntime,size\n0.5,12\n1,34\n,\n'],
    ['a header in a comment', '# made by hand\n# time  size\n0.5 12\n# halfway\n1 34\n'],
    ['a row of units', 'time,size\n(s),bytes\n0.5,12\n1,34\n'],
    ['a repeated header', 'time,size\n0.5,12\ntime,size\n1,34\n'],
    ['quotes and a fence', '```\n"time", "size"\n"0.5", "12"\n"1", "34"\n```\n'],
  ])('reads a table with %s', async (_, text) => {
    const { table, cells } = await open(text);
    expect(table.header[1]).toMatch(/^size/);
    expect(cells.map((row) => row.map(readNumber))).toEqual([
      [0.5, 12],
      [1, 34],
    ]);
  });

  it.each([
    ['size,genres\n120,Drama;Crime\n95,Comedy;Family\n', ['120', 'Drama;Crime']],
    ['120,Drama|Crime\n95,Comedy|Family\n', ['120', 'Drama|Crime']],
    ['size;genres\n120;Drama,Crime\n95;Comedy,Family\n', ['120', 'Drama,Crime']],
    ['size|note\n120|a;b,c\n95|d;e,f\n', ['120', 'a;b,c']],
    ['120 Player(a;b) 7\n95 Player(a;b) 8\n', ['120', 'Player(a;b)', '7']],
    ['1::Film: Two, The::Drama|Crime\n2::Film::Comedy|Family\n', ['1', 'Film: Two, The', 'Drama|Crime']],
  ])('is not misled by marks within the cells of %j', async (text, first) => {
    expect((await open(text)).cells[0]).toEqual(first);
  });

  it('cuts cells as csv-parse does', async () => {
    const cell = fc
      .string({ unit: fc.constantFrom('a', '1', ' ', ',', ';', '"', 'x\ny', 'é') })
      .map((text) => text.trim());
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(cell, cell), { minLength: 1 }), async (pairs) => {
        const text = formatCsv([['size', 'a', 'b'], ...pairs.map((pair, index) => [index, ...pair])]);
        expect((await open(text)).cells).toEqual(parse(text).slice(1));
      }),
      { numRuns: 200 },
    );
  });

  it('blames an open quote on its own line alone', async () => {
    const { table } = await open('size,name\n1,"a\n2,"b"\n3,c\n');
    expect([...table.rows].map(({ line, fault }) => [line, fault])).toEqual([
      [2, 'a quote is never closed'],
      [3, undefined],
      [4, undefined],
    ]);
  });

  it.each(['1x2 I 5', '#N/A I 5', 'I 0 5'])(
    'does not take the damaged first row %s for a title',
    async (row) => {
      expect((await open(`${row}\n2 P 6\n3 B 7\n4 B 8\n`)).cells).toHaveLength(4);
    },
  );

  it('names the lines that it takes for titles', async () => {
    expect((await open('Film 2\n1 I 5\n2 P 6\n')).file.notices).toEqual([
      'Line 1 ("Film 2") is taken for a title.',
    ]);
  });
});

describe('numbers', () => {
  it.each([
    '1234.5',
    '1234,5',
    '1,234.5',
    '1.234,5',
    '1\u00a0234,5',
    "1'234.5",
    '1.2345E+03',
    '1,2345e3',
    '１２３４.５',
  ])('reads %s', (cell) => {
    expect(readNumber(cell)).toBe(1234.5);
  });

  it.each(['', '0x10', 'Infinity', '1e999', '1,2,3', '12 5', '1_000', '5s'])('refuses %j', (cell) => {
    expect(readNumber(cell)).toBeNaN();
  });

  it.each([
    ['1.234', '2.5', false, 1.234],
    ['1.234', '2,5', false, 1234],
    ['1,234', '1,234,567', false, 1234],
    ['1,234', '0,040', false, 1.234],
    ['1.234', '5.678', false, 1.234],
    ['1.234', '5.678', true, 1234],
    ['1.000', '960', false, 1000],
    ['534.000', '12.000', true, 534],
  ])('settles %s by %s further down (whole: %s)', async (cell, other, whole, value) => {
    const { file, table } = await open(`n;size\n1;${cell}\n2;${other}\n`);
    expect(numberReader(file, table, 1, whole)(cell)).toBe(value);
  });
});

it('writes formulas as inert text, and negative numbers as numbers', () => {
  expect(parse(formatCsv([['=1+1', ' @A1', '-x', '+1', -1, 'a;=b', undefined]]))).toEqual([
    ["'=1+1", "' @A1", "'-x", "'+1", '-1', 'a;=b', ''],
  ]);
});
