import { createRandom } from '@rondocast/core';
import {
  constantRateVideo,
  createPlan,
  createService,
  UnfitError,
  variableRateVideo,
} from '@rondocast/model';
import { describe, expect, it } from 'vitest';
import { deadline } from '../src/index.js';

function recorder() {
  const [sent, answers] = [[], []];
  const output = {
    send: (transmission) => sent.push(transmission),
    admit: (viewer, { play }) => answers.push({ viewer, play }),
    retune() {},
    refuse: (viewer) => answers.push({ viewer, play: null }),
  };
  return { sent, answers, output };
}

const secondsOf = (sent) => sent.reduce((sum, { from, to }) => sum + to - from, 0);

describe('with no cap', () => {
  const LENGTH = 40;

  /** Each second, every viewer who is playing and lacks its piece has it sent, and all who are present keep it. */
  function plainProgram(events, wait) {
    const viewers = new Map();
    const sent = [];
    for (let time = 0; time < 400; time++) {
      for (const { viewer } of events.filter((event) => event.time === time)) {
        if (!viewers.has(viewer)) viewers.set(viewer, { has: new Set() });
      }
      for (const { viewer, from } of events.filter((event) => event.time + wait === time)) {
        viewers.get(viewer).position = from;
      }
      for (const viewer of viewers.values()) {
        if (!(viewer.position < LENGTH)) continue;
        const piece = viewer.position++;
        if (viewer.has.has(piece)) continue;
        sent.push(`${time}:${piece}`);
        for (const other of viewers.values()) other.has.add(piece);
      }
    }
    return sent.sort();
  }

  it.each([1, 2, 3, 4, 5, 6])(
    'sends just what a plain program sends, at the same times (seed %i)',
    (seed) => {
      const random = createRandom(seed);
      const wait = seed % 3;
      const events = Array.from({ length: 25 }, (_, viewer) => {
        let time = random.below(200);
        const own = [{ call: 'request', viewer, time, from: random.below(2) * random.below(LENGTH) }];
        for (let count = random.below(4); count > 0; count--) {
          const jump = random.below(3) > 0 && { call: 'seek', from: random.below(LENGTH) };
          own.push({ call: 'pause', ...jump, viewer, time: (time += 1 + random.below(20)) });
        }
        return [...own, { call: 'leave', viewer, time: time + 1 + random.below(50) }];
      })
        .flat()
        .sort((a, b) => a.time - b.time);

      const { sent, output } = recorder();
      const request = { video: constantRateVideo(LENGTH), limits: { wait }, options: { pieceLength: 1 } };
      const scheduler = createPlan(deadline, request).createScheduler(output);
      for (const { call, ...event } of events) scheduler[call]({ ...event, title: 0 });
      scheduler.advance(400);
      const pieces = sent.flatMap(({ start, from, to }) =>
        Array.from({ length: to - from }, (_, index) => `${start + index}:${from + index}`),
      );
      expect(pieces.sort()).toEqual(plainProgram(events, wait));
    },
  );

  it('sends nothing that a request says it holds', () => {
    const { sent, output } = recorder();
    const scheduler = createPlan(deadline, { video: constantRateVideo(6000) }).createScheduler(output);
    scheduler.request({
      viewer: 0,
      title: 0,
      time: 5,
      from: 1000,
      holds: [
        [0, 1500],
        [2000, 5990],
      ],
    });
    scheduler.advance(10_000);
    expect(sent).toMatchObject([
      { start: 505, from: 1500, to: 2000 },
      { start: 4995, from: 5990, to: 6000 },
    ]);
  });
});

describe('on a capped link', () => {
  function serve(videos, limits) {
    const { output, ...record } = recorder();
    const titles = videos.map((video) => ({ video }));
    return {
      ...record,
      scheduler: createService(deadline, titles, limits).createScheduler(videos.map(() => output)),
    };
  }

  it('counts real bits, so a light title fits where a heavy one does not', () => {
    const videos = [8e6, 8e6, 8e6, 3e6].map((rate) => constantRateVideo(3600, rate));
    const { scheduler, answers } = serve(videos, { wait: 10, link: 20e6 });
    videos.forEach((_, title) => scheduler.request({ viewer: title, title, time: 0 }));
    expect(answers.map(({ play }) => play)).toEqual([10, 10, null, 10]);
  });

  it('makes a jump wait on a full link, and puts it before a newcomer', () => {
    const { scheduler, answers } = serve([constantRateVideo(1000), constantRateVideo(1000)], {
      wait: 8,
      maxChannels: 1,
    });
    scheduler.request({ viewer: 0, title: 0, time: 0, from: 500 });
    scheduler.request({ viewer: 1, title: 0, time: 0, from: 500 });
    scheduler.seek({ viewer: 1, title: 0, time: 100, from: 0 });
    scheduler.request({ viewer: 2, title: 1, time: 500 });
    const [, shared, jump, newcomer] = answers.map(({ play }) => play);
    // The other viewer has the link to itself until about 500 s.
    expect([shared, newcomer]).toEqual([8, null]);
    expect(jump).toBeGreaterThan(495);
    expect(jump).toBeLessThan(560);
  });

  it('sends a lone viewer who leaves no more than it played, to within a piece', () => {
    const { scheduler, sent } = serve([constantRateVideo(5400)], { wait: 10, maxChannels: 25 });
    scheduler.request({ viewer: 0, title: 0, time: 3 });
    scheduler.leave({ viewer: 0, title: 0, time: 304 });
    scheduler.advance(9000);
    expect(secondsOf(sent)).toBe(302.5);
  });

  it('says why it cannot keep to two caps on a variable rate', () => {
    const video = variableRateVideo([1000, 9000, 500], 1);
    expect(() => createPlan(deadline, { video, limits: { link: 1e6, maxChannels: 3 } })).toThrow(UnfitError);
  });
});
