import { publicData, runRondo } from '@rondocast/testing';
import { expect, it } from 'vitest';

const simulated = (...flags) =>
  JSON.parse(runRondo(['simulate', 'auto', '--wait', '0', '--json', ...flags]).stdout);

// The totals were computed by a separate program, to about 0.1%.
it.each([
  ['eurovision', 11_548, 136, 132_930, 131_830],
  ['mufc-mila', 8996, 195, 127_750, 119_270],
])('serves every viewing of %s within 1.02 times the bound', (name, length, viewers, unicast, bound) => {
  const result = simulated('--length', `${length}`, '--requests', publicData(`viewings/${name}.tsv`));
  expect(result).toMatchObject({ viewers, verified: viewers, stalls: 0, faults: [] });
  expect(Math.abs(result.unicastSeconds / unicast - 1)).toBeLessThan(0.001);
  expect(Math.abs(result.boundSeconds / bound - 1)).toBeLessThan(0.001);
  expect(result.sentSeconds).toBeGreaterThanOrEqual(result.boundSeconds);
  expect(result.sentSeconds).toBeLessThanOrEqual(1.02 * bound);
});

it.each([1, 10, 100, 1000])(
  'serves typical habits at %d requests an hour within 1.02 times the bound',
  (rate) => {
    const result = simulated('--length', '90min', '--habits', 'typical', '--rate', `${rate}/h`);
    expect(result).toMatchObject({ rejected: 0, stalls: 0, faults: [] });
    expect(result.sentSeconds).toBeGreaterThanOrEqual(result.boundSeconds);
    expect(result.sentSeconds).toBeLessThanOrEqual(1.02 * result.boundSeconds);
  },
);
