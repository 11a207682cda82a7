import {
  broadcastScheduler,
  carousel,
  combinePlans,
  constantRateVideo,
  createPlan,
  createService,
  defineProtocol,
  UnfitError,
} from '@rondocast/model';
import { expect, it } from 'vitest';
import { drive } from '../src/index.js';

const video = constantRateVideo(4000);

/** A protocol as a plugin of the first release would write it: whole streams, one for each batch of 10 s. */
const batches = defineProtocol({
  name: 'batches',
  summary: 'One stream for each ten seconds in which someone asks',
  options: {},
  design: () => ({
    options: {},
    guarantees: { wait: 10, clientChannels: 1, clientBuffer: 0 },
    createScheduler(output) {
      let last = -1;
      return {
        request({ viewer, time }) {
          const channel = Math.floor(time / 10) + 1;
          const [start, end] = [10 * channel, 10 * channel + video.length];
          if (channel > last) output.send({ channel, start, end, from: 0, to: video.length });
          last = channel;
          output.admit(viewer, { play: start, listens: [{ channel, start, end }] });
        },
        advance() {},
      };
    },
  }),
});

/** The whole video, over and over, on one channel. */
const loop = defineProtocol({
  name: 'loop',
  summary: 'Repeats the video',
  options: {},
  design: () => ({
    options: {},
    guarantees: { wait: 4000, clientChannels: 1, maxChannels: 1 },
    createScheduler: (output) =>
      broadcastScheduler(
        output,
        [carousel({ channel: 0, start: 0, end: 4000, from: 0, to: 4000 })],
        (time) => {
          const play = 4000 * Math.ceil(time / 4000);
          return { play, listens: [{ channel: 0, start: play, end: play + 4000 }] };
        },
      ),
  }),
});

/** Runs `[call, viewer, time, from]` rows, and gives the media ranges that were sent and when each stretch began. */
function run(protocol, rows, limits = {}) {
  const [sent, plays] = [[], []];
  const output = {
    send: ({ start, from, to }) => sent.push([start, from, to]),
    admit: (viewer, { play }) => plays.push([viewer, play]),
    retune() {},
    refuse: (viewer) => plays.push([viewer, null]),
  };
  const service = createService(protocol, [{ video, realViewers: true }], limits);
  const scheduler = drive(service, [output], { realViewers: true });
  for (const [call, viewer, time, from] of rows) scheduler[call]({ viewer, title: 0, time, from });
  scheduler.advance(20_000);
  return { sent: sent.sort((a, b) => a[0] - b[0]), plays };
}

it('sends a stream for as long as one of its viewers is there', () => {
  const rows = [
    ['request', 0, 2],
    ['request', 1, 7],
    ['leave', 0, 102],
    ['leave', 1, 307],
  ];
  expect(run(batches, rows).sent).toEqual([[10, 0, 300]]);
});

it('keeps a periodic broadcast silent while nobody watches', () => {
  const rows = [
    ['request', 0, 7000],
    ['leave', 0, 7500],
  ];
  expect(run(loop, rows).sent).toEqual([[8000, 0, 500]]);
});

it('gives a viewer who jumps only what it has not heard, from the schedule too', () => {
  const rows = [
    ['request', 0, 0],
    ['request', 1, 300, 100],
    ['leave', 1, 1000],
    ['leave', 0, 2000],
  ];
  const { sent, plays } = run(batches, rows);
  expect(plays).toEqual([
    [0, 10],
    [1, 310],
  ]);
  // The stream had reached 290 s when the second viewer came.
  expect(sent).toEqual([
    [10, 0, 2000],
    [310, 100, 290],
  ]);
});

it('gives a limited viewer a stream of its own for what it lacks, and nothing for what it has played', () => {
  const rows = [
    ['request', 0, 0],
    ['seek', 0, 100, 50],
    ['leave', 0, 300],
  ];
  expect(run(batches, rows, { clientChannels: 1 }).sent).toEqual([
    [10, 0, 100],
    [160, 100, 250],
  ]);
});

it('keeps part of a cap for viewers off the schedule, and refuses those who do not fit in it', () => {
  const limits = { maxChannels: 3, clientChannels: 1 };
  const rows = [0, 1, 2].map((viewer) => ['request', viewer, viewer, 500]);
  expect(run(loop, rows, limits).plays).toEqual([
    [0, 4000],
    [1, 4001],
    [2, null],
  ]);
  expect(() => createPlan(loop, { video, realViewers: true, limits: { maxChannels: 1 } })).toThrow(
    UnfitError,
  );
});

it("leaves the papers' viewer to the protocol alone", () => {
  const sent = [];
  const output = { send: (transmission) => sent.push(transmission), admit() {}, retune() {}, refuse() {} };
  drive(combinePlans([createPlan(loop, { video })]), [output]).advance(4001);
  expect(sent).toMatchObject([
    { channel: 0, start: 0 },
    { channel: 0, start: 4000 },
  ]);
});
