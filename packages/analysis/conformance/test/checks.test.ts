import { ChannelPool } from '@rondocast/model';
import { expect, it } from 'vitest';
import { conformanceChecks } from '../src/index.js';

/** One stream a viewer, with a hook for planting a fault. */
function unicast({ guarantees, scheduler = (sound) => sound, ...design } = {}) {
  const createScheduler = ({ length }, output) => {
    const pool = new ChannelPool();
    const serve = (viewer, time) => {
      const listen = { channel: pool.acquire(time), start: time, end: time + length };
      pool.release(listen.channel, listen.end);
      output.send({ ...listen, from: 0, to: length });
      output.admit(viewer, { play: time, listens: [listen] });
    };
    return scheduler({ advance() {}, request: ({ viewer, time }) => serve(viewer, time) }, output);
  };
  return {
    name: 'sample',
    summary: 'One stream a viewer',
    options: {},
    design: ({ video }) => ({
      options: {},
      guarantees: { wait: 0, clientChannels: 1, clientBuffer: 0, ...guarantees },
      createScheduler: (output) => createScheduler(video, output),
      ...design,
    }),
  };
}

const runAll = (protocol) => () => conformanceChecks(protocol).forEach(({ run }) => run());

for (const { name, run } of conformanceChecks(unicast())) it(name, run);

it('fails a protocol that claims to follow viewers and starts them all at the beginning', () => {
  expect(runAll({ ...unicast(), followsViewers: true })).toThrow(
    /asked for media \S+ s, and was started at 0 s/,
  );
});

let shared = 0;

it.each([
  ['overstates a guarantee', { guarantees: { maxChannels: 3 } }, 'over the limit of 3'],
  [
    'loses tied requests',
    {
      scheduler(sound) {
        let last;
        return {
          ...sound,
          request: (request) => void (request.time !== last && sound.request(request), (last = request.time)),
        };
      },
    },
    'ties: ',
  ],
  [
    'refuses for no reason',
    {
      scheduler: (sound, out) => ({
        ...sound,
        request: (r) => (r.viewer % 2 ? out.refuse(r.viewer) : sound.request(r)),
      }),
    },
    'refused with no cap',
  ],
  [
    'depends on how often the clock is advanced',
    {
      guarantees: { wait: 1 },
      scheduler(sound) {
        let calls = 0;
        return {
          advance: () => calls++,
          request: (r) => sound.request({ ...r, time: r.time + Math.min(1, calls / 1000) }),
        };
      },
    },
    'with small ones',
  ],
  [
    'shares state between schedulers',
    {
      guarantees: { wait: 1 },
      scheduler: (sound) => ({
        ...sound,
        request: (r) => sound.request({ ...r, time: r.time + shared++ * 1e-10 }),
      }),
    },
    'two schedulers of one plan differ',
  ],
  ['claims to work one way', { tune: (time) => ({ play: time, listens: [] }) }, 'on a one-way link'],
])('fails a protocol that %s', (_, fault, message) => {
  expect(runAll(unicast(fault))).toThrow(message);
});
