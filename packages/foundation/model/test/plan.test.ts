import { expect, it } from 'vitest';
import {
  ChannelPool,
  constantRateVideo,
  createPlan,
  createService,
  option,
  requiredWait,
  UnfitError,
} from '../src/index.js';

const video = constantRateVideo(600);
const protocol = {
  name: 'sample',
  summary: 'A protocol for tests',
  options: {
    channels: option.count('Channels', { max: 30 }),
    window: option.durationOr('Window', ['greedy']),
    queue: option.choice('Queue', ['fcfs', 'mql']),
    plain: option.flag('Plain'),
  },
  design: (setting, options) => ({
    options,
    guarantees: { wait: requiredWait(setting), maxChannels: options.channels ?? 2 },
  }),
};

it('takes options as values or as text', () => {
  const options = { channels: '7', window: '5min', queue: 'MQL', plain: 'true' };
  expect(createPlan(protocol, { video, options }).options).toEqual({
    channels: 7,
    window: 300,
    queue: 'mql',
    plain: true,
  });
});

it.each([
  [{ channels: 0 }, 'sample option "channels": must be a whole number from 1 to 30, not 0'],
  [{ window: 'wide' }, 'must be greedy or a duration'],
  [{ queue: 'lifo' }, 'must be one of fcfs, mql'],
  [{ toString: 1 }, 'sample has no option "toString"'],
])('names the option that is wrong in %j', (options, message) => {
  expect(() => createPlan(protocol, { video, options })).toThrow(message);
});

it('says when it assumes a wait', () => {
  expect(createPlan(protocol, { video }).notices).toEqual(['No wait was given, so 60 s is assumed.']);
  expect(createPlan(protocol, { video, limits: { wait: 5 } }).notices).toEqual([]);
});

it('is unfit when a guarantee is over a limit or missing', () => {
  expect(() => createPlan(protocol, { video, limits: { maxChannels: 1 } })).toThrow(
    new UnfitError("the server's bandwidth can reach 2 channels, over the limit of 1 channel"),
  );
  expect(() => createPlan(protocol, { video, limits: { clientBuffer: 30 } })).toThrow(
    "cannot hold a viewer's buffer to 30 s",
  );
});

it('splits a cap evenly between titles, unless they share a pool', () => {
  const titles = [{ video }, { video }];
  expect(createService(protocol, titles, { maxChannels: 5 }).maxChannels).toBe(4);
  expect(() => createService(protocol, titles, { maxChannels: 3 })).toThrow(UnfitError);
  expect(createService({ ...protocol, share() {} }, titles, { maxChannels: 3 }).maxChannels).toBe(3);
});

it('reuses the lowest free channel', () => {
  const pool = new ChannelPool(1);
  expect([pool.acquire(0), pool.acquire(0), pool.acquire(0)]).toEqual([1, 2, 3]);
  pool.release(3, 5);
  pool.release(2, 6);
  expect([pool.acquire(4), pool.acquire(6), pool.acquire(6)]).toEqual([4, 2, 3]);
});
