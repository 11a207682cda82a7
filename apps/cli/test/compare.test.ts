import { runRondo } from '@rondocast/testing';
import { expect, it } from 'vitest';

const small = ['compare', '--length', '20min', '--rate', '60/h', '--for', '3h', '--wait', '30s'];
const json = (...args) => JSON.parse(runRondo([...args, '--json']).stdout);

it('compares on the synthetic film when given nothing, and recommends', () => {
  const { code, stdout, stderr } = runRondo([]);
  expect(code).toBe(0);
  expect(stderr).toMatch(/synthetic film[^]*60 s is assumed/);
  for (const name of ['auto', 'swab', 'cbhd', 'patching', 'taf', 'llbe'])
    expect(stdout).toMatch(new RegExp(`^${name} +\\d`, 'm'));
  expect(stdout).toMatch(
    /Streams +Mb\/s +Wait +Viewer +Ratio to +Saving[^]*--all shows them[^]*no stall[^]*^Use \S+: /m,
  );
  expect(stdout).not.toMatch(/^(alb|live-)/m);
  expect(stdout.split('\n').length).toBeLessThan(40);
});

it('accounts for every stored-video protocol, best first and within the limits', () => {
  const { results, unfit } = json(...small, '--client-channels', '2', '--max-channels', '9');
  const stored = json('protocols').protocols.filter(({ live }) => !live);
  expect([...results, ...unfit].map(({ protocol }) => protocol).sort()).toEqual(
    stored.map(({ name }) => name).sort(),
  );
  expect(unfit.find(({ protocol }) => protocol === 'unicast').reason).toMatch(/\w+ \w+/);
  results.forEach((result, rank) => {
    expect(result).toMatchObject({ stalls: 0, rejected: 0, viewers: results[0].viewers });
    expect(result.meanChannels).toBeGreaterThan((results[rank - 1]?.meanChannels ?? 0) - 1e-8);
    expect(Math.max(result.maxWait - 30, result.maxClientChannels - 2, result.peakChannels - 9)).toBeLessThan(
      1e-5,
    );
  });
});

it('gives the same bytes for the same seed, and other requests for another', () => {
  const run = (seed) => runRondo([...small, '--only', 'auto,swab,ermt', '--seed', seed, '--csv']).stdout;
  expect(run('5')).toBe(run('5'));
  expect(run('5')).not.toBe(run('6'));
  expect(run('5').trim().split('\n')).toHaveLength(4);
});

it('compares the live protocols with --live', () => {
  const { results } = json('compare', '--length', '20min', '--live', '--event-length', '17min');
  expect(results.map(({ protocol }) => protocol)).toEqual(
    expect.arrayContaining(['alb', 'live-fast', 'live-tapping']),
  );
});

it('exits 1 with the reasons when nothing fits', () => {
  const { code, stdout } = runRondo([...small, '--max-channels', '1']);
  expect(code).toBe(1);
  expect(stdout).toMatch(/^ {2}cbhd +\w[^]*No protocol fits/m);
});

it.each([
  ['--length 1h --wait 10min --client-channels 1 --rate 60/h --for 12h', 'llbe'],
  ['--length 1h --wait 60s --client-buffer 30s --rate 100/h', 'tapping'],
  ['--length 1h --wait 10min --client-buffer 10min --rate 10/h', 'tapping'],
  ['--client-buffer 17min', 'cbhd'],
])('finds auto within 3%% of its closest rival, given %s', (flags, rival) => {
  const { results } = json('compare', ...flags.split(' '), '--only', `auto,${rival}`);
  const mean = (name) => results.find(({ protocol }) => protocol === name).meanChannels;
  expect(mean('auto')).toBeLessThan(1.03 * mean(rival));
});

it('finds auto no cheaper for viewers on slightly less than one channel', () => {
  const flags = '--length 1h --wait 10min --rate 60/h --for 12h --only auto --client-channels'.split(' ');
  const [whole, less] = ['1', '0.999'].map(
    (count) => json('compare', ...flags, count).results[0].meanChannels,
  );
  expect(whole).toBeLessThan(1.01 * less);
});
