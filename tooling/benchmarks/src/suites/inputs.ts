import { createRandom } from '@rondocast/core';
import { delimitedTable, TextFile } from '@rondocast/text';
import { readTrace } from '@rondocast/trace';
import { readRequestLog } from '@rondocast/workload';
import { parse as parseCsv } from 'csv-parse/sync';
import { parse as parseJsonc } from 'jsonc-parser';
import { cpuSeconds, type Figure } from '../figure.js';

interface Format {
  readonly name: string;
  /** The smaller of the two sizes that are timed. */
  readonly rows: number;
  readonly read: (bytes: Uint8Array) => Promise<unknown>;
  readonly row: (index: number) => string;
  readonly head?: string;
  readonly tail?: string;
}

const random = createRandom(1);
const size = (): number => 200 + random.below(20_000);
/** Rows come out of order, a minute either way. */
const date = (index: number): Date => new Date(Date.UTC(2024, 0, 1) + index * 50 + random.below(120_000));

const FORMATS: Format[] = [
  {
    name: 'TU Berlin trace',
    rows: 50_000,
    read: readTrace,
    row: (index) => `${index + 1}\t\t${'IPB'[index % 3]}\t\t${index * 40}\t\t${size()}`,
  },
  {
    name: 'ffprobe JSON',
    rows: 10_000,
    read: readTrace,
    head: '{"packets": [\n',
    row: (index) =>
      `${JSON.stringify({ codec_type: 'video', pts_time: `${index / 25}`, size: `${size()}` }, undefined, 4)},`,
    tail: '{"codec_type": "audio"}]}',
  },
  {
    name: 'CSV log with dates',
    rows: 20_000,
    read: readRequestLog,
    head: 'time,title\n',
    row: (index) => `${date(index).toISOString()},film-${random.below(100)}`,
  },
  {
    name: 'nginx log',
    rows: 15_000,
    read: readRequestLog,
    row(index) {
      const viewer = Math.floor(index / 50);
      const path = `/film-${viewer % 100}/${index % 50 === 0 ? 'index.m3u8' : `${index % 50}.ts`}`;
      const time = `01/Jan/2024:${date(index).toISOString().slice(11, 19)} +0000`;
      return `10.0.${viewer >> 8}.${viewer & 255} - - [${time}] "GET ${path} HTTP/1.1" 200 ${size()} "-" "VLC"`;
    },
  },
  {
    name: 'Viewing log in JSON Lines',
    rows: 10_000,
    read: readRequestLog,
    row: (index) =>
      JSON.stringify({
        time: date(index).toISOString(),
        title: `film-${(index >> 3) % 100}`,
        viewer: `v${index >> 3}`,
        action: index % 8 === 7 ? 'stop' : 'seek',
        position: random.below(5400),
      }),
  },
];

function fileOf({ head = '', tail = '', row }: Format, rows: number): Buffer {
  return Buffer.from(`${head}${Array.from({ length: rows }, (_, index) => row(index)).join('\n')}\n${tail}`);
}

/** The least that a reader could do: cut the text into lines and fields, with no checks. */
function splitOnly(bytes: Buffer): number {
  return bytes
    .toString()
    .split('\n')
    .reduce((fields, line) => fields + line.split(/[\s,]+/).length, 0);
}

/** Measures why the text package splits rows itself, and gives jsonc-parser only what `JSON.parse` refuses. */
async function againstLibraries(): Promise<Figure[]> {
  const rows = Array.from({ length: 100_000 }, (_, index) => [
    date(index).toISOString(),
    `film-${index % 100}`,
    size(),
  ]);
  const csv = Buffer.from(rows.join('\n'));
  const ours = await cpuSeconds(async () => [...delimitedTable(await TextFile.open(csv)).rows].length, 2);
  const theirs = await cpuSeconds(
    () => parseCsv(csv, { info: true, trim: true, relax_column_count: true }).length,
    2,
  );
  const records = rows.map(([time, title, bytes]) => JSON.stringify({ time, title, bytes }));
  const parseAll = (parse: (text: string) => unknown): Promise<number> =>
    cpuSeconds(() => records.map((text) => parse(text)).length, 2);
  return [
    { name: 'csv-parse: time against our table reader', value: theirs / ours, unit: '×' },
    {
      name: 'jsonc-parser: time against JSON.parse',
      value: (await parseAll(parseJsonc)) / (await parseAll(JSON.parse)),
      unit: '×',
    },
  ];
}

export async function run(): Promise<Figure[]> {
  const figures = await againstLibraries();
  for (const format of FORMATS) {
    const [small, large] = [fileOf(format, format.rows), fileOf(format, 10 * format.rows)];
    // One short read can slip between garbage collections, so ten are timed together, in turn with the long one.
    const tenSmall = async (): Promise<void> => {
      for (let turn = 0; turn < 10; turn++) await format.read(small);
    };
    let [smallSeconds, largeSeconds] = [Infinity, Infinity];
    for (let round = 0; round < 3; round++) {
      smallSeconds = Math.min(smallSeconds, (await cpuSeconds(tenSmall, 1)) / 10);
      largeSeconds = Math.min(largeSeconds, await cpuSeconds(() => format.read(large), 1));
    }
    const baseline = await cpuSeconds(() => splitOnly(large), 2);
    figures.push(
      {
        name: `${format.name}: time for ten times the rows`,
        value: largeSeconds / smallSeconds,
        unit: '×',
        target: { atMost: 12 },
      },
      {
        name: `${format.name}: time against splitting the text alone`,
        value: largeSeconds / baseline,
        unit: '×',
      },
    );
  }
  return figures;
}
