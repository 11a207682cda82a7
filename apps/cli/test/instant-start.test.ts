import { runRondo } from '@rondocast/testing';
import { expect, it } from 'vitest';

const demand = ['--length', '30min', '--rate', '60/h', '--for', '3h'];

it('makes a broadcast start at once', () => {
  const { stdout } = runRondo([
    'simulate',
    'skyscraper',
    '--instant-start',
    '--prefix',
    '2min',
    ...demand,
    '--json',
  ]);
  expect(JSON.parse(stdout)).toMatchObject({
    protocol: 'instant-skyscraper',
    options: { prefix: 120 },
    maxWait: 0,
    maxClientChannels: 2,
    stalls: 0,
  });
});

it('says so when the protocol is no broadcast', () => {
  expect(runRondo(['simulate', 'patching', '--instant-start', ...demand])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/no wait/),
  });
});
