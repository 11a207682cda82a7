import { describe, expect, it } from 'vitest';
import { parseSchedule, scheduleText, verifySchedule } from '../src/index.js';

/** A full stream, and a second viewer who patches the minute that it missed. */
const patching = () => ({
  format: 'rondo.schedule/1',
  length: 1800,
  transmissions: [
    { channel: 0, start: 0, end: 1800, from: 0, to: 1800 },
    { channel: 1, start: 60, end: 120, from: 0, to: 60 },
  ],
  viewers: [
    { arrival: 0, play: 0, listens: [{ transmission: 0, start: 0, end: 1800 }] },
    {
      arrival: 50,
      play: 60,
      listens: [
        { transmission: 1, start: 60, end: 130 },
        { transmission: 0, start: 60, end: 1800 },
      ],
    },
    { arrival: 70, play: null },
  ],
});

const verify = (schedule, limits) => verifySchedule(parseSchedule(schedule), limits);

function faultsAfter(damage, limits) {
  const schedule = patching();
  damage(schedule);
  return verify(schedule, limits).faults;
}

it('passes a sound schedule at exactly its limits, and measures it', () => {
  expect(verify(patching(), { wait: 10, clientChannels: 2, clientBuffer: 60, maxChannels: 2 })).toEqual({
    ok: true,
    faults: [],
    viewers: 3,
    rejected: 1,
    stalls: 0,
    peakChannels: 2,
    maxWait: 10,
    maxClientChannels: 2,
    maxClientBuffer: 60,
    minSpeed: 1,
    maxSpeed: 1,
    jumps: 0,
    delayedJumps: 0,
    maxJumpWait: 0,
  });
});

it.each([
  [
    'dropped',
    (s) => (s.transmissions.pop(), s.viewers[1].listens.shift()),
    { kind: 'missing', viewer: 1, position: 0, time: 60 },
  ],
  [
    'late',
    (s) => Object.assign(s.transmissions[1], { start: 60.001, end: 120.001 }),
    { kind: 'late', viewer: 1, position: 0 },
  ],
  ['slowed', (s) => (s.transmissions[1].end = 121), { kind: 'late', viewer: 1 }],
  [
    'shortened',
    (s) => Object.assign(s.transmissions[1], { end: 110, to: 50 }),
    { kind: 'missing', viewer: 1, position: 50, time: 110 },
  ],
  ['double-booked', (s) => (s.transmissions[1].channel = 0), { kind: 'double-booked', channel: 0, time: 60 }],
  [
    'left too early',
    (s) => (s.viewers[1].listens[1].end = 1799),
    { kind: 'missing', viewer: 1, position: 1799 },
  ],
  [
    'heard before the request',
    (s) => (s.viewers[1].listens[1].start = 40),
    { kind: 'impossible-viewer', viewer: 1 },
  ],
  [
    'of another title',
    (s) => ((s.titles = [s, s].map(({ length }) => ({ length }))), (s.transmissions[1].title = 1)),
    { kind: 'missing', viewer: 1 },
  ],
  [
    'past the end of the video',
    (s) => s.transmissions.push({ channel: 2, start: 0, end: 9, from: 1795, to: 1804 }),
    { kind: 'impossible-transmission' },
  ],
  [
    'over in no time',
    (s) => s.transmissions.push({ channel: 2, start: 5, end: 5, from: 0, to: 9 }),
    { kind: 'impossible-transmission' },
  ],
  [
    'ahead of a live event',
    (s) => ((s.live = true), s.transmissions.push({ channel: 2, start: 5, end: 9, from: 6, to: 10 })),
    { kind: 'impossible-transmission', channel: 2 },
  ],
])('catches a transmission that is %s', (_, damage, fault) => {
  expect(faultsAfter(damage)).toMatchObject([fault]);
});

it('lets only a live viewer skip the beginning', () => {
  const skip = (s) => Object.assign(s.viewers[1], { from: 60, listens: s.viewers[1].listens.slice(1) });
  expect(faultsAfter(skip)).toMatchObject([{ kind: 'impossible-viewer' }]);
  expect(faultsAfter((s) => (skip(s), (s.live = true)))).toEqual([]);
});

it.each([
  [{ wait: 9.99 }, 'Viewer 1 waits 10 s, over the limit of 9.99 s.'],
  [{ clientChannels: 1.99 }, 'Viewer 1 receives 2 channels at 60 s, over the limit of 1.99.'],
  [{ clientBuffer: 59.99 }, 'Viewer 1 holds 60 s of media at 120 s, over the limit of 59.99 s.'],
  [{ maxChannels: 1.99 }, 'The server sends 2 channels at 60 s, over the limit of 1.99.'],
])('catches a broken limit, given or saved: %j', (limits, message) => {
  expect(faultsAfter(() => {}, limits)).toMatchObject([{ message }]);
  expect(faultsAfter((s) => (s.limits = limits), { wait: undefined })).toMatchObject([{ message }]);
});

it('follows a viewer who plays fast and then slow', () => {
  const playing = (speeds) => (s) => (s.viewers[0] = { ...s.viewers[0], play: 10, speeds });
  expect(
    faultsAfter(
      playing([
        { at: 10, speed: 1.025 },
        { at: 410, speed: 0.975 },
      ]),
    ),
  ).toEqual([]);
  const [fault] = faultsAfter(
    playing([
      { at: 10, speed: 1.025 },
      { at: 420, speed: 0.975 },
    ]),
  );
  expect(fault.kind).toBe('late');
  expect(fault.position).toBeCloseTo(410, 6);
});

it('reports play speeds, and does not let a crawl stand in for a wait', () => {
  const crawling = (speed) => ({
    format: 'rondo.schedule/1',
    length: 600,
    transmissions: [{ channel: 0, start: 0, end: 600, from: 0, to: 600 }],
    viewers: [
      {
        arrival: 0,
        play: 0,
        speeds: [
          { at: 0, speed },
          { at: 500, speed: 1.25 },
        ],
        listens: [{ transmission: 0, start: 0, end: 600 }],
      },
    ],
  });
  expect(verify(crawling(0.5))).toMatchObject({ ok: true, minSpeed: 0.5, maxSpeed: 1.25 });
  expect(verify(crawling(1e-9)).faults).toMatchObject([
    {
      kind: 'play-speed',
      message: 'Viewer 0 plays at 1e-9 times normal speed from 0 s, outside 0.5 to 1.5.',
    },
  ]);
  expect(verify(crawling(1.51)).faults[0].kind).toBe('play-speed');
});

describe('a link', () => {
  it('carries the streams of a constant-rate video', () => {
    const rated = (s) => (s.bitsPerSecond = 3e6);
    expect(faultsAfter(rated, { link: 6e6 })).toEqual([]);
    expect(faultsAfter(rated, { link: 5.99e6 })).toMatchObject([{ kind: 'link', time: 60 }]);
    expect(() => verify(patching(), { link: 6e6 })).toThrow('"bitsPerSecond" or "frames"');
  });

  it('carries each frame, unless the bits are sent evenly', () => {
    const sending = (constantBitRate) => ({
      format: 'rondo.schedule/1',
      length: 4,
      frames: { fps: 1, bits: [10, 50, 30, 10] },
      transmissions: [0, 1].map((at) => ({
        channel: at,
        start: at,
        end: at + 4,
        from: 0,
        to: 4,
        constantBitRate,
      })),
      viewers: [],
    });
    expect(verify(sending(false), { link: 80 }).ok).toBe(true);
    expect(verify(sending(false), { link: 79 }).faults).toMatchObject([{ kind: 'link', time: 2 }]);
    expect(verify(sending(true), { link: 50 }).ok).toBe(true);
    expect(verify(sending(true), { link: 49 }).faults).toMatchObject([{ kind: 'link', time: 1 }]);
  });
});

describe('a constant bit rate over variable frames', () => {
  const sending = (bits, play, listens = [{ transmission: 0, start: 0, end: 4 }]) => ({
    format: 'rondo.schedule/1',
    length: 4,
    frames: { fps: 1, bits },
    transmissions: [0, 4].map((start) => ({
      channel: 0,
      start,
      end: start + 4,
      from: 0,
      to: 4,
      constantBitRate: true,
    })),
    viewers: [{ arrival: 0, play, listens }],
  });

  it('is checked frame by frame', () => {
    // The large first frame takes 2.8 s to send and is due whole 1 s after play starts.
    expect(verify(sending([70, 10, 10, 10], 1.8)).ok).toBe(true);
    expect(verify(sending([70, 10, 10, 10], 1.79)).faults).toMatchObject([{ kind: 'late' }]);
    expect(verify(sending([10, 10, 10, 70], 0)).ok).toBe(true);
  });

  it('can be joined in the middle, on an empty frame too', () => {
    const listens = [
      { transmission: 0, start: 2, end: 4 },
      { transmission: 1, start: 4, end: 6 },
    ];
    expect(verify(sending([50, 0, 0, 50], 6, listens)).ok).toBe(true);
  });
});

describe('the file', () => {
  it('reads back as it was written', () => {
    expect(JSON.parse([...scheduleText(patching())].join(''))).toEqual(patching());
  });

  it.each([
    [(s) => (s.format = 'rondo.schedule/3'), 'format must be "rondo.schedule/1"'],
    [(s) => (s.transmissions[1].start = '60'), 'transmissions[1].start must be a number'],
    [(s) => delete s.viewers, 'viewers must be a list'],
    [(s) => (s.viewers[1].listens[0].transmission = 2), 'viewers[1].listens[0].transmission must be below 2'],
    [(s) => (s.viewers[0].title = 1), 'viewers[0].title must be below 1'],
  ])('is refused with the place and the cause (%#)', (damage, message) => {
    const schedule = patching();
    damage(schedule);
    expect(() => parseSchedule(schedule, 'a.json')).toThrow(`a.json: ${message}`);
  });
});
