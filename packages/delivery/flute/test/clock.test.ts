import { expect, test } from 'vitest';
import { checkedClock, fromNtp, toNtp } from '../src/clock.js';

test("times cross 2036 as in RFC 6726's example", () => {
  const [seventh, eighth, ninth] = [7, 8, 9].map((day) => Date.UTC(2036, 1, day) / 1000);
  expect([seventh, eighth, ninth].map(toNtp)).toEqual([4_294_944_000, 63_104, 149_504]);
  expect([fromNtp(149_504, seventh), fromNtp(149_504, eighth)]).toEqual([ninth, ninth]);
  expect(fromNtp(4_294_944_000, eighth)).toBe(seventh);
});

test.each([1_735_689_600_000, NaN])('a clock that gives %d is refused', (now) => {
  expect(checkedClock(() => now)).toThrow('clock must give the seconds since 1970');
});
