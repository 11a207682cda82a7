import { describe, expect, it } from 'vitest';
import { readRequestLog } from '../../src/index.js';

const SECONDS = [1, 2, 3, 4, 5, 6];
const read = (row, head = []) =>
  readRequestLog(Buffer.from([...head, ...SECONDS.map(row)].join('\n')), { file: 'f' });

describe('an access log with no header', () => {
  const GET = '"GET /a/index.m3u8 HTTP/1.1"';

  it.each([
    [
      'a month in German',
      (n) => `10.0.0.${n} - - [01/März/2024:20:00:0${n} +0100] ${GET} 200 ${n}512 "-" "VLC/3.0"`,
    ],
    ['a status as its only number', (n) => `10.0.0.${n} - - [2024.061.20.00.0${n}] ${GET} 200 -`],
    ['a week date and no number', (n) => `2024-W09-5T20:00:0${n} 10.0.0.${n} GET /a/index.m3u8`],
    [
      'commas in the user agent',
      (n) => `10.0.0.${n} [Tag 61, 20 Uhr] ${GET} 200 512 "Mozilla/5.0 (KHTML, like Gecko)"`,
    ],
    ['no time at all', (n) => `10.0.0.${n} ${GET} 200 ${n}512`],
  ])('blames the format of its time, given %s', async (_, row) => {
    await expect(read(row, ['# exported'])).rejects.toThrow(
      'f, line 2: this looks like an access log, but its time is missing or in an unknown format',
    );
  });

  it.each([
    ['plain seconds', (n) => `${n}.5 10.0.0.${n} GET /a/index.m3u8`, [1.5, 2.5, 3.5, 4.5, 5.5, 6.5]],
    ['compact dates', (n) => `20240301T20000${n} 10.0.0.${n} GET /a/index.m3u8 200 512`, [0, 1, 2, 3, 4, 5]],
  ])('is still read as a table, given %s', async (_, row, times) => {
    expect([...(await read(row)).times]).toEqual(times);
  });
});

it.each(['status', 'method'])(
  "reads a proxy's log as fetches when its first column is the %s",
  async (first) => {
    const cell = first === 'status' ? 200 : 'GET';
    const log = await read(
      (n) => `${cell},${n},10.0.0.${n},allow,0,/a/index.m3u8`,
      [`${first},time,client,action,offset,url`],
    );
    expect([...log.times]).toEqual(SECONDS);
    expect(log.viewings).toBeUndefined();
  },
);

it.each(['time_ns', 'Time (nanoseconds)'])('reads the column %s in nanoseconds', async (name) => {
  const { times, epoch } = await read((n) => `${n * 1e9},film`, [`${name},title`]);
  expect(epoch).toBeUndefined();
  SECONDS.forEach((seconds, at) => expect(times[at]).toBeCloseTo(seconds, 9));

  const dated = await read((n) => `170000000${n}000000000,film`, [`${name},title`]);
  expect(dated.epoch).toBeCloseTo(1_700_000_001, 5);
});
