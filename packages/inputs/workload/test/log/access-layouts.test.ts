import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readRequestLog } from '../../src/index.js';
import { fetchesOf, LAYOUTS } from './access-layouts.js';

async function requestsIn(text, options = {}) {
  const { times, titles, titleIndexes } = await readRequestLog(Buffer.from(text), { file: 'f', ...options });
  return Array.from(times, (time, at) => ({
    time,
    title: titles[titleIndexes[at]].name.replace('vod/', ''),
  }));
}

const VIEWINGS = [0, 3, 7, 600, 610].map((time) => ({ time, title: time === 7 ? 'news' : 'film' }));

describe.each(Object.entries(LAYOUTS))('%s', (_, [row, head]) => {
  const lines = [...(head?.split('\n') ?? []), ...fetchesOf(VIEWINGS).map(row)];

  it('gives the viewings', async () => {
    expect(await requestsIn(lines.join('\n'))).toEqual(VIEWINGS);
  });

  it('gives the line of a damaged row, or skips it', async () => {
    const broken = lines.toSpliced(9, 0, 'broken').join('\n');
    await expect(requestsIn(broken)).rejects.toThrow('f, line 10:');
    expect(await requestsIn(broken, { skipBadRows: true })).toEqual(VIEWINGS);
  });
});

const field = (names, ...values) =>
  fc.record({ name: fc.constantFrom(...names), value: fc.constantFrom(...values) });
const FIELDS = [
  field(
    ['time', '@timestamp', 'StartUTC', 'zeit'],
    (f) => f.iso,
    (f) => f.epoch,
    (f) => f.epoch * 1000,
    (f) => `${f.clf} +0000`,
    (f) => `${f.day} ${f.clock}`,
  ),
  field(
    ['client', 'remote_addr', 'ClientIP', 'peer'],
    (f) => f.ip,
    (f) => f.socket,
  ),
  field(
    ['path', 'RequestURI', 'cs-uri', 'objekt'],
    (f) => f.path,
    (f) => f.url,
  ),
  field(['status', 'EdgeResponseStatus', 'code', 'result'], (f) => f.status),
  field(['method', 'verb'], (f) => f.method),
];
const EXTRAS = [
  { name: 'user_agent', value: (f) => f.agent },
  { name: 'bytes', value: (f) => f.bytes * 7 },
  { name: 'request_time', value: (f) => f.row / 1000 },
  { name: 'upstream', value: (f) => `${f.upstream}:8080` },
  { name: 'cache', value: (f) => (f.row % 2 ? 'HIT; age=3' : 'MISS|a') },
];

const separated = (mark, headed) => (names, rows) =>
  [...(headed ? [names] : []), ...rows]
    .map((cells) => cells.map((cell) => (String(cell).includes(mark) ? `"${cell}"` : cell)).join(mark))
    .join('\n');
const records = (shape) => (names, rows) =>
  rows.map((cells) => shape(names.map((name, at) => [name, cells[at]])));
const SYNTAXES = [
  ...[',', ';', '\t', '|', ' '].flatMap((mark) => [separated(mark, true), separated(mark, false)]),
  (...table) => records((pairs) => JSON.stringify(Object.fromEntries(pairs)))(...table).join('\n'),
  (...table) =>
    JSON.stringify(records((pairs) => ({ a: { b: Object.fromEntries(pairs) } }))(...table), undefined, 1),
  (...table) =>
    records((pairs) => pairs.map(([name, cell]) => `${name}=${JSON.stringify(cell)}`).join(' '))(
      ...table,
    ).join('\n'),
];

it('reads the same viewings from any generated layout', async () => {
  const viewings = fc
    .uniqueArray(
      fc.record({ time: fc.integer({ min: 1, max: 5000 }), title: fc.constantFrom('film', 'news') }),
      {
        selector: ({ time }) => time,
        minLength: 2,
        maxLength: 6,
      },
    )
    .map((later) => [{ time: 0, title: 'film' }, ...later.sort((a, b) => a.time - b.time)]);
  const layout = fc.tuple(fc.tuple(...FIELDS), fc.subarray(EXTRAS)).chain(([needed, extras]) => {
    const all = [...needed, ...extras];
    return fc.shuffledSubarray(all, { minLength: all.length });
  });
  await fc.assert(
    fc.asyncProperty(viewings, layout, fc.constantFrom(...SYNTAXES), async (wanted, fields, write) => {
      const rows = fetchesOf(wanted).map((fetch) => fields.map(({ value }) => value(fetch)));
      const text = write(
        fields.map(({ name }) => name),
        rows,
      );
      expect(await requestsIn(text).catch(String), text.slice(0, 500)).toEqual(wanted);
    }),
    { numRuns: 150 },
  );
});
