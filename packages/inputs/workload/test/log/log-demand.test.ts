import { expect, it } from 'vitest';
import { logCatalogDemand, logDemand, readRequestLog } from '../../src/index.js';

const logFrom = (start) =>
  readRequestLog(
    Buffer.from(
      [
        'time,title',
        ...['v/a', 'v/b.mp4', 'v/b.mp4', 'w/a', 'v/b.mp4'].map(
          (title, row) => `${start + 10 * row},${title}`,
        ),
      ].join('\n'),
    ),
  );
const plain = await logFrom(5);
const timesOf = ({ demand }) => Array.from(demand.arrivals, ({ time }) => time);

it('takes every request for the one video, and says so', () => {
  expect(timesOf(logDemand(plain))).toEqual([5, 15, 25, 35, 45]);
  expect(logDemand(plain).notices).toEqual([expect.stringContaining('names 3 titles')]);
});

it("keeps plain times, and counts epoch times from the title's first request", async () => {
  expect(timesOf(logDemand(plain, { title: 'v/b.mp4' }))).toEqual([15, 25, 45]);
  expect(timesOf(logDemand(await logFrom(1.7e9), { title: 'v/b.mp4' }))).toEqual([0, 10, 30]);
});

it('finds a title by its last part, if only one fits', () => {
  expect(timesOf(logDemand(plain, { title: 'b' }))).toEqual([15, 25, 45]);
  expect(() => logDemand(plain, { title: 'a' })).toThrow('could be "v/a" or "w/a"');
  expect(() => logDemand(plain, { title: 'c' })).toThrow(
    'no request for "c"; its most requested titles are "v/b.mp4" (3)',
  );
});

it('names the file when it lacks the title', async () => {
  const log = await readRequestLog(Buffer.from('1\n2\n'), { file: 'f' });
  expect(() => logDemand(log, { title: 'a' })).toThrow('f: the log names no titles');
});

it('finds a title in a legacy code page', async () => {
  const log = await readRequestLog(Buffer.from('time,title\n1,a\n2,\xca\xe8\xed\xee\n', 'latin1'));
  expect(timesOf(logDemand(log, { title: 'Кино' }))).toEqual([2]);
});

it('numbers many titles by popularity, or as they are named', () => {
  const top = logCatalogDemand(plain, { top: 2 });
  expect([top.titles, top.demand.rates]).toEqual([
    ['v/b.mp4', 'v/a'],
    [3 / 45, 1 / 45],
  ]);
  const named = logCatalogDemand(plain, { titles: ['none', 'w/a', 'v/a'], allowMissing: true });
  expect([...named.demand.arrivals]).toEqual([
    { time: 5, title: 2 },
    { time: 35, title: 1 },
  ]);
  expect(named.notices).toEqual(['The log has no request for "none".']);
});
