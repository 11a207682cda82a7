import { publicData, runRondo } from '@rondocast/testing';
import { expect, it } from 'vitest';

it('compares a real film under a real log', () => {
  const log = ['--requests', publicData('requests/youtube.parsed.061807.24.dat'), '--title', '0bL-FuhuLZY'];
  const { code, stdout } = runRondo([
    'compare',
    publicData('traces/Verbose_Jurassic.dat'),
    ...log,
    '--wait',
    '60s',
    '--json',
  ]);
  const { results, unfit } = JSON.parse(stdout);
  expect([code, unfit]).toEqual([0, []]);
  for (const result of results) {
    expect(result).toMatchObject({ viewers: 23, verified: 23, stalls: 0 });
    expect(result.meanChannels).toBeGreaterThanOrEqual(result.lowerBoundChannels);
  }
  const unicast = results.find(({ protocol }) => protocol === 'unicast');
  expect(unicast.meanBitsPerSecond * unicast.measured[1]).toBeCloseTo(23 * 2_758_617_016, -1);
});

it('advises on the peak of a real film by its bits, and holds it to a link', () => {
  const flags = '--frames 40000 --wait 30s --rate 600/h --for 3h --json'.split(' ');
  const run = (...more) =>
    JSON.parse(runRondo(['compare', publicData('traces/mm2019-game.txt'), ...flags, ...more]).stdout);
  expect(run().recommendation).toMatch(/llbe peaks at 7\.\d+ Mb\/s, against/);
  const { results, unfit } = run('--link', '10Mb/s', '--only', 'llbe,polyharmonic');
  expect(results.map(({ protocol }) => protocol)).toEqual(['llbe']);
  expect(unfit).toEqual([{ protocol: 'polyharmonic', reason: expect.stringContaining('busiest second') }]);
});
