import { BlockList } from 'node:net';
import { groupOf } from '@rondocast/wire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GroupBlock } from '../src/groups.js';

const local = new BlockList();
local.addRange('239.192.0.0', '239.195.254.255');

const groupsOf = (range: { group: string; groups: number }) =>
  Array.from({ length: range.groups }, (_, channel) => groupOf(range, channel));

test('default groups are organisation-local, and titles share none while there is room', () => {
  const counts = fc.array(fc.integer({ min: 1, max: 300 }), { maxLength: 15 });
  fc.assert(
    fc.property(fc.ipV4(), fc.nat(65_535), counts, (address, port, counts) => {
      const block = new GroupBlock({ address, port, group: undefined, hasOldKey: false });
      const ranges = counts.map((count) => block.take(count).range);
      const all = [block.announcements.group, block.probes.group, ...ranges.flatMap(groupsOf)];
      expect(new Set(all).size).toBe(all.length);
      expect(all.filter((group) => !local.check(group))).toEqual([]);
      ranges.forEach(({ groups }, title) =>
        expect(groups).toBeGreaterThanOrEqual(Math.min(256, counts[title])),
      );
    }),
    { numRuns: 30 },
  );
});

test('a named block gives each title 256 groups, reuses those that are given back, and shares when it is full', () => {
  const block = new GroupBlock({ address: '10.0.0.5', port: 4750, group: '239.200.0.0', hasOldKey: true });
  const taken = Array.from({ length: 255 }, () => block.take(2));
  expect(taken.map(({ range }) => range.group)).toEqual(taken.map((_, title) => `239.200.${title + 1}.0`));
  taken[6].release();
  const next = [block.take(2), block.take(2), block.take(2)].map(({ range }) => range.group);
  expect([block.announcements.group, ...next]).toEqual([
    '239.200.0.0',
    '239.200.7.0',
    '239.200.1.0',
    '239.200.2.0',
  ]);
});
