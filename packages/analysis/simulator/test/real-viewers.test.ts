import { ALL_CHANNELS, constantRateVideo, stretchStop } from '@rondocast/model';
import { parseSchedule, scheduleText, verifySchedule } from '@rondocast/verifier';
import { poissonDemand, withHabits } from '@rondocast/workload';
import { expect, it } from 'vitest';
import { recordSchedule, simulate, transmissionsOf } from '../src/index.js';
import { planOf } from './protocols.js';

/** One stream a stretch, which ends with the stretch. It writes down every call but `advance`. */
function following({ length = 100, wait = 2, limits, calls = [], answer = (reception) => reception } = {}) {
  const createScheduler = (output) => {
    const streams = new Map();
    const open = new Set();
    let channel = 0;
    const cut = ({ viewer, time }) => {
      const stream = streams.get(viewer);
      if (stream) stream.stop = Math.min(stream.stop, stretchStop(stream, time, wait));
    };
    const start = (request) => {
      const { viewer, time, from = 0 } = request;
      cut(request);
      const listens = [{ channel: ALL_CHANNELS, start: time, end: Infinity }];
      const reception = answer({ play: time + wait, from, listens }, request);
      if (!reception) return output.refuse(viewer, { reason: 'full' });
      const { play } = reception;
      const stream = { channel: channel++, asked: time, play, sent: play, from, stop: play + length - from };
      open.add(stream);
      streams.set(viewer, stream);
      output.admit(viewer, reception);
    };
    const noted = (name, act) => (event) => (calls.push([name, event.viewer, event.time]), act(event));
    return {
      request: noted('request', start),
      seek: noted('seek', start),
      pause: noted('pause', cut),
      leave: noted('leave', cut),
      advance(time) {
        for (const stream of open) {
          const { channel, play, sent, from, stop } = stream;
          const end = Math.min(time, stop);
          if (end > sent)
            output.send({ channel, start: sent, end, from: from + sent - play, to: from + end - play });
          stream.sent = Math.max(sent, end);
          if (stop <= time) open.delete(stream);
        }
      },
    };
  };
  return planOf(createScheduler, {
    video: constantRateVideo(length),
    limits: { wait, ...limits },
    followsViewers: true,
  });
}

const play = (time, position) => ({ time, kind: 'play', position });
const demandOf = (...viewings) => ({
  arrivals: viewings.map((viewing) => ({ title: 0, ...viewing })),
  duration: viewings.at(-1).time,
  rates: [0.1],
  steady: false,
  realViewers: true,
});
const demand = demandOf(
  { time: 0, actions: [play(10, 50), { time: 20, kind: 'pause' }, play(30, 5), { time: 40, kind: 'stop' }] },
  { time: 5, from: 50, actions: [play(200, 90)] },
  { time: 20, from: 95 },
);

it('tells the scheduler of each action when it happens, and of each viewer who has finished', () => {
  const calls = [];
  simulate(following({ calls }), demand);
  expect(calls).toEqual([
    ['request', 0, 0],
    ['request', 1, 5],
    ['seek', 0, 10],
    ['pause', 0, 20],
    ['request', 2, 20],
    ['leave', 2, 27],
    ['seek', 0, 30],
    ['leave', 0, 40],
    ['seek', 1, 200],
    ['leave', 1, 212],
  ]);
});

it('measures viewings that can be worked out by hand', () => {
  expect(simulate(following(), demand)).toMatchObject({
    faults: [],
    viewers: 3,
    verified: 3,
    jumps: 3,
    delayedJumps: 0,
    maxJumpWait: 2,
    measured: [0, 212],
    sentSeconds: 30 + 60 + 5,
    unicastSeconds: 25 + 50 + 5,
    boundSeconds: 15 + 50,
    lowerBoundChannels: 65 / 212,
  });
});

it('saves them as a schedule that verifies, and lists the same transmissions', () => {
  const schedule = parseSchedule(JSON.parse([...scheduleText(recordSchedule(following(), demand))].join('')));
  expect(schedule.format).toBe('rondo.schedule/2');
  expect(schedule.viewers[0]).toMatchObject({
    play: 2,
    stop: 12,
    jumps: [
      { asked: 10, play: 12, from: 50, stop: 22 },
      { asked: 30, play: 32, from: 5, stop: 42 },
    ],
  });
  expect(verifySchedule(schedule)).toMatchObject({ ok: true, jumps: 3 });
  expect([...transmissionsOf(following(), demand)]).toEqual(
    schedule.transmissions.map((sent) => ({ title: 0, ...sent })),
  );
});

it('catches a scheduler that starts a viewer elsewhere than it asked', () => {
  const answer = (reception) => ({ ...reception, from: 0 });
  expect(simulate(following({ answer }), demand).faults[0].message).toBe(
    'Viewer 1 asked for media 50 s, and was started at 0 s.',
  );
});

it('catches a stall in a later stretch', () => {
  const answer = (reception) => ({ ...reception, listens: [{ ...reception.listens[0], end: 35 }] });
  const [fault] = simulate(following({ answer }), demandOf(demand.arrivals[0])).faults;
  expect(fault).toMatchObject({ kind: 'missing', position: 10, time: 37 });
});

it('counts slow and refused jumps, which only a capped server is allowed', () => {
  const answer = (reception, { time }) =>
    time === 30 ? undefined : time === 10 ? { ...reception, play: 15 } : reception;
  expect(simulate(following({ answer, limits: { maxChannels: 9 } }), demand)).toMatchObject({
    faults: [],
    delayedJumps: 2,
    maxJumpWait: 5,
  });
  expect(simulate(following({ answer }), demand).faults).toMatchObject([{ kind: 'wait', viewer: 0 }]);
});

it('drops the actions of a viewer who was refused', () => {
  const answer = (reception, { viewer }) => (viewer === 0 ? undefined : reception);
  expect(simulate(following({ answer }), demand)).toMatchObject({
    faults: [],
    rejected: 1,
    verified: 2,
    jumps: 1,
  });
});

it('measures typical habits against their own costs, not the formula', () => {
  const requests = poissonDemand({ rate: 10 / 3600, duration: 300 * 3600, seed: 1 });
  const result = simulate(
    following({ length: 5400, wait: 0 }),
    withHabits(requests, { habits: 'typical', lengths: [5400] }),
  );
  expect(result.faults).toEqual([]);
  // A stream for each stretch costs unicast and whatever is played twice.
  expect(result.meanChannels / result.unicastChannels).toBeGreaterThan(1);
  expect(result.meanChannels / result.unicastChannels).toBeLessThan(1.03);
  expect(result.lowerBoundChannels).toBe(result.boundChannels);
  expect(result.boundChannels).toBeLessThan(0.6 * result.unicastChannels);
});

it.each([
  [{ ...demandOf({ time: 0, from: 5 }), realViewers: false }, 'must set realViewers'],
  [demandOf({ time: 5, actions: [play(4, 0)] }), 'request 1 has an action at 4 s: actions must be in order'],
  [demandOf({ time: 0, actions: [{ time: 1, kind: 'stop' }, play(2, 0)] }), 'after its stop'],
  [demandOf({ time: 0, actions: [play(1, NaN)] }), 'jumps to media NaN s'],
])('refuses viewings that cannot be (%#)', (wrong, message) => {
  expect(() => simulate(following(), wrong)).toThrow(message);
});
