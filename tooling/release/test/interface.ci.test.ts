import { expect, it } from 'vitest';
import { currentInterface, releasedInterface } from '../src/interface/checkout.js';
import { breaks } from '../src/interface/record.js';

it('keeps every export, member, command and flag that has been released', () => {
  const released = releasedInterface();
  expect(released.get('@rondocast/server Title')).toContain('read');
  expect(released.get('rondo simulate cbhd')).toContain('--channels=');
  expect(breaks(released, currentInterface())).toEqual([]);
});
