import { publicData } from '@rondocast/testing';
import { expect, it } from 'vitest';
import { logDemand } from '../src/index.js';
import { readRequestLogFile } from '../src/node/index.js';
import { distinctSeconds } from './played.js';

it('reads the UMass YouTube log with its published totals', async () => {
  const log = await readRequestLogFile(publicData('requests/youtube.parsed.061807.24.dat'));
  expect([log.format, log.times.length, log.titles[0]]).toEqual([
    'umass',
    5771,
    { name: '0bL-FuhuLZY', requests: 23 },
  ]);
  expect(Math.round(log.times.at(-1) / 3600)).toBe(24);
  expect([...logDemand(log, { title: '0bL-FuhuLZY' }).demand.arrivals]).toHaveLength(23);
});

it.each([
  ['eurovision.tsv', 11_548, 136, 132_930],
  ['mufc-mila.tsv', 8996, 195, 127_750],
])('reads the viewings of %s, which play the published seconds', async (name, length, count, seconds) => {
  const { demand } = logDemand(await readRequestLogFile(publicData(`viewings/${name}`)), { length });
  const played = Array.from(demand.arrivals, (viewing) => distinctSeconds(viewing, length));
  expect(played).toHaveLength(count);
  expect(played.reduce((a, b) => a + b) / seconds).toBeCloseTo(1, 2.5);
});
