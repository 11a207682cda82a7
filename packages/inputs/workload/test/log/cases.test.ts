// The files in cases/ are synthetic. Each stands for a kind of log that is easily misread.
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { readRequestLog } from '../../src/index.js';
import { readRequestLogFile } from '../../src/node/index.js';

const readCase = (name) => readRequestLogFile(fileURLToPath(new URL(`cases/${name}`, import.meta.url)));
const read = (text) => readRequestLog(Buffer.from(text));

it.each([
  'combined.log',
  'cdn-flat.jsonl',
  'squid.log',
  'traefik.jsonl',
  'haproxy.log',
  'ml.dat',
  'iis-agent.log',
  'semicolon-history.csv',
  'date-and-watch-time.csv',
])('finds three viewers in %s', async (name) => {
  expect([...(await readCase(name)).times]).toEqual([0, 600, 1200]);
});

it.each([
  ['date-and-watch-time.csv', 'Reading the time from "Date", title from "Title".'],
  ['squid.log', 'the client "192.0.2.1"'],
  ['stray-date.csv', 'The request on line 4 is 54 years before all the others'],
  ['uptime.csv', 'The first request, on line 2, comes after'],
])('says of %s: %s', async (name, notice) => {
  expect((await readCase(name)).notices).toContainEqual(expect.stringContaining(notice));
});

it('refuses totals, and points out a count beside exact times', async () => {
  await expect(readCase('daily-views.csv')).rejects.toThrow('line 2: the rows are totals');
  expect((await read('time,plays\n3,1\n17,4\n')).notices).toContain(
    'Each row counts once, although "plays" counts 4 on line 3.',
  );
});

it('points out strays at both ends, and nothing in an even log', async () => {
  const times = Array.from({ length: 100 }, (_, row) => new Date(1.7e12 + row * 9e5).toISOString());
  expect((await read(times.join('\n'))).notices).toEqual([]);
  const { notices } = await read(
    ['2099-01-01T00:00Z', ...times, '2001-01-01T00:00Z', '2001-01-02T00:00Z'].join('\n'),
  );
  expect(notices).toEqual([
    expect.stringMatching(/line 103 and 1 more are 23 years before/),
    expect.stringMatching(/line 1 is 75 years after/),
  ]);
});

it.each([
  'Date,Time,Title\n2024-03-13 00:00:00,20:00:00,a\n2024-03-13 00:00:00,20:10:00,a',
  'Release date,Played at,Title\n1999-03-31,2024-03-13 20:00,a\n2003-05-15,2024-03-13 20:10,b',
  'Wann,Wer,Was\n2024-03-13 20:00,x,a\n2024-03-13 20:10,y,b',
  '{"response": {"data": {"rows": [{"date": 1710360000, "title": "a"}, {"date": 1710360600, "title": "b"}]}}}',
  '2024-03-13 20:00:00,Get Out /1\n2024-03-13 20:10:00,Get Out /1.png',
  'time,title\n0,ep1.ts\n600,ep2.ts',
])('finds two requests ten minutes apart in %j', async (text) => {
  expect([...(await read(text)).times]).toEqual([0, 600]);
});

it('reads no-break spaces as spaces, and does not pass over a fetch that has lost its path', async () => {
  const row = (request, host) => `192.0.2.${host} - - [13/Mar/2024:20:00:0${host} +0000] "${request}" 200 9`;
  const logOf = (...requests) => read(requests.map(row).join('\n'));
  expect([
    ...(await logOf('GET\u00a0/a.mp4', 'GET //a.mp4', '-', 'GET / HTTP/1.1', 'GET x HTTP/1.0')).times,
  ]).toEqual([0, 1]);
  await expect(logOf('GET /a.mp4', 'GET')).rejects.toThrow('line 2: the row has no request');
});

it('refuses segments whose viewers cannot be told apart', async () => {
  await expect(read('time,path\n1,/a/1.ts\n2,/a/2.ts\n')).rejects.toThrow('only fetches of segments');
});
