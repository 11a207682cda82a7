import { InputError } from '@rondocast/model';
import { damaged, RESAVED } from '@rondocast/testing/resave';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readRequestLog } from '../../src/index.js';

const read = (text, options = {}) => readRequestLog(Buffer.from(text), { file: 'f', ...options });
const timesIn = async (text) => [...(await read(text)).times];

const START = Date.UTC(2024, 0, 12, 23, 50);
const REQUESTS = [
  [60, 'news'],
  [0, 'film'],
  [7200, 'film'],
  [601, 'news'],
  [45, 'film'],
].map(([time, title], index) => {
  const epoch = START + time * 1000;
  const iso = new Date(epoch).toISOString();
  return { time, title, index, epoch, iso, day: iso.slice(8, 10), clock: iso.slice(11, 19) };
});
const rows = (row, head = '') => `${head}${REQUESTS.map(row).join('\n')}\n`;

/** Each is [format, text, whether it names titles]. */
const SAMPLES = {
  'plain seconds': ['times', rows(({ time }) => time), false],
  'plain dates': ['times', rows(({ day, clock }) => `2024-01-${day} ${clock}`), false],
  'dates in words': ['times', rows(({ epoch }) => new Date(epoch).toUTCString()), false],
  'hours and minutes': [
    'times',
    rows(({ time }) => new Date(time * 1000).toISOString().slice(11, 19)),
    false,
  ],
  'decimal commas': ['times', rows(({ time }) => `${time},0`, 'time\n'), false],
  'seconds and titles': ['table', rows(({ time, title }) => `${time} ${title}`), true],
  milliseconds: ['table', rows(({ time, title }) => `${title},${time * 1000}`, 'Title,Time (ms)\n'), true],
  'epoch seconds': [
    'table',
    rows(({ epoch, title }) => `${epoch / 1000};${title}`, 'timestamp;video_id\n'),
    true,
  ],
  'epoch milliseconds': [
    'table',
    rows(({ epoch, title, index }) => `${index}\t${epoch}\t${title}`, 'id\tts\tvideoId\n'),
    true,
  ],
  'mixed zones': [
    'table',
    rows(
      ({ epoch, iso, title, index }) =>
        `${index % 2 ? iso : new Date(epoch + 19_800e3).toISOString().replace('Z', '+05:30')},${title}`,
      'time,title\n',
    ),
    true,
  ],
  'day first': [
    'table',
    rows(({ day, clock, title }) => `${day}/01/2024 ${clock},${title}`, 'time,title\n'),
    true,
  ],
  'month first': [
    'table',
    rows(
      ({ epoch, title }) => `"${new Date(epoch).toLocaleString('en-US', { timeZone: 'UTC' })}",${title}`,
      'time,title\n',
    ),
    true,
  ],
  'a date and a time column': [
    'table',
    rows(({ day, clock, title }) => `${day}.01.2024;${clock};${title}`, 'Date;Time;Film\n'),
    true,
  ],
  'serial dates': [
    'table',
    rows(({ epoch, title }) => `${epoch / 86_400e3 + 25_569},${title}`, 'date,title\n'),
    true,
  ],
  'JSON Lines': ['json', rows(({ iso, title }) => JSON.stringify({ time: iso, title, wait: 1.5 })), true],
  'a JSON list': [
    'json',
    JSON.stringify({ requests: REQUESTS.map(({ time, title }) => ({ time, title })) }, undefined, 2),
    true,
  ],
  UMass: [
    'umass',
    rows(
      ({ epoch, title }) => `${epoch / 1000}.250000 192.0.2.1 198.51.100.7 GETVIDEO ${title} 203.0.113.9 `,
    ),
    true,
  ],
  nginx: [
    'access-log',
    rows(
      ({ day, clock, title, index }) =>
        `192.0.2.${index} - - [${day}/Jan/2024:${clock} +0000] "GET /${title}/index.m3u8 HTTP/1.1" 200 99 "-" "a \\"b\\""`,
    ),
    true,
  ],
  Apache: [
    'access-log',
    rows(
      ({ day, clock, title, index }) =>
        `tv.example:80 ::${index} - - [${day}/Jan/2024:${clock} -0500] "GET /${title}/master.m3u8?k=1 HTTP/2" 304 -`,
    ),
    true,
  ],
  W3C: [
    'table',
    rows(
      ({ day, clock, title, index }) =>
        `2024-01-${day} ${clock} 192.0.2.${index} GET /${title}/index.m3u8 200`,
      '#Version: 1.0\n#Fields: date time c-ip cs-method cs-uri-stem sc-status\n',
    ),
    true,
  ],
};

describe.each(Object.entries(SAMPLES))('%s', (_, [format, text, titled]) => {
  it('gives the requests in order, however they were saved', async () => {
    for (const [name, resave] of Object.entries(RESAVED)) {
      const log = await readRequestLog(resave(text));
      const titles = Array.from(log.titleIndexes, (index) => log.titles[index].name);
      expect({ format: log.format, times: [...log.times], titles }, name).toEqual({
        format,
        times: [0, 45, 60, 601, 7200],
        titles: titled ? ['film', 'film', 'news', 'news', 'film'] : ['', '', '', '', ''],
      });
    }
  });

  it('gives the line of a damaged row, or skips and counts it', async () => {
    const broken = `${text.trimEnd()}\nbroken\n`;
    await expect(read(broken)).rejects.toThrow(`f, line ${broken.split('\n').length - 1}:`);
    const log = await read(broken, { skipBadRows: true });
    expect([log.times.length, log.notices.at(-1)]).toEqual([
      5,
      expect.stringMatching(/^Skipped 1 damaged row/),
    ]);
  });
});

it('lets plain seconds stand as given', async () => {
  expect(await timesIn('30\n1.2e2\n12.5\n')).toEqual([12.5, 30, 120]);
});

it.each([
  '20240301100000\n20240301100130',
  '20240301T100000Z\n20240301T110130+0100',
  'Fri Mar  1 10:00:00 UTC 2024\nFri Mar  1 11:01:30 CET 2024',
  '2024-03-01 10:00:00,050\n2024-03-01 10:01:30,050',
  '1700000000,050\n1700000090,050',
  '0s\n1.5min',
])('finds 90 s between %j', async (text) => {
  expect(await read(text)).toMatchObject({ times: Float64Array.of(0, 90), titles: [{ name: '' }] });
});

it('reads dates as Date does', async () => {
  const date = fc.date({ min: new Date('1975-01-01'), max: new Date('2099-01-01'), noInvalidDate: true });
  await fc.assert(
    fc.asyncProperty(date, async (value) => {
      expect((await read(value.toISOString())).epoch).toBeCloseTo(value.getTime() / 1000, 5);
    }),
  );
});

it('settles day and month from a row far down, or needs not to for a single day', async () => {
  expect((await timesIn(`${'01/02/2024 10:00\n'.repeat(300)}02/13/2024 10:00\n`)).at(-1)).toBe(42 * 86_400);
  expect(await timesIn('01/02/2024 10:00\n01/02/2024 10:01\n')).toEqual([0, 60]);
});

it('merges spellings of a title, but not ids that differ in case', async () => {
  const log = await read('time,title\n1,Café 1\n2,Cafe\u0301\u00a01\n3,aB\n4,Ab\n5,"two\nlines"\n');
  expect(log.titles.map(({ name, requests }) => `${name}:${requests}`)).toEqual([
    'Café 1:2',
    'Ab:1',
    'aB:1',
    'two lines:1',
  ]);
  expect(log.notices).toEqual([expect.stringContaining('look alike')]);
});

it('keeps a title that starts like a comment', async () => {
  expect(await timesIn('title,time\na,1\n#1 hits,2\n# remark\nb,3\n')).toEqual([1, 2, 3]);
});

it.each([
  ['01/02/2024 10:00\n03/02/2024 10:00\n', 'f, line 1: "01/02/2024 10:00" could be day-first or month-first'],
  ['13/01/2024\n01/14/2024\n', 'f, line 2: "01/14/2024" has its day and month the other way round'],
  ['2023-02-28\n2023-02-29\n', 'f, line 2: "2023-02-29" is not a date'],
  ['1700000000\n1700000001\n17000\n', 'f, line 3: "17000" is not a time in epoch seconds'],
  ['time,title\n1,a\n2\n3,b\n', 'f, line 3: the row has 1 field instead of 2'],
  ['1\n-2\n3\n', 'f, line 2: "-2" is not a time'],
  ['45303.993056\n45303.99375\n', 'f, line 1: these times could be seconds or serial dates'],
  ['12,5\n14,25\n', 'f, line 1: cannot tell which number in "12,5" is the time'],
  ['time,title\n', 'f: the log has no requests'],
])('refuses %j with the cause', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

it('answers any damage with sorted times or an InputError', async () => {
  await fc.assert(
    fc.asyncProperty(
      damaged(Object.values(SAMPLES).map(([, text]) => text)),
      fc.boolean(),
      async (bytes, skipBadRows) => {
        const outcome = await readRequestLog(bytes, { skipBadRows }).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
        else
          expect(outcome.times.every((time, at, all) => time >= (all[at - 1] ?? 0) && time < Infinity)).toBe(
            true,
          );
      },
    ),
    { numRuns: 1000 },
  );
});
