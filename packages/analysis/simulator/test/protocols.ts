import {
  broadcastScheduler,
  carousel,
  ChannelPool,
  constantRateVideo,
  createPlan,
  slotOf,
} from '@rondocast/model';

/** A plan from a bare scheduler. */
export function planOf(
  createScheduler,
  { video = constantRateVideo(100), limits, guarantees = {}, ...flags } = {},
) {
  const design = () => ({ options: {}, guarantees: { ...limits, ...guarantees }, createScheduler });
  return createPlan({ name: 'test', summary: '', options: {}, design, ...flags }, { video, limits });
}

/** One stream a viewer. `alter` may damage what is sent. */
export function unicast({ video = constantRateVideo(100), alter = (sent) => sent, ...rest } = {}) {
  const createScheduler = (output) => {
    const pool = new ChannelPool();
    return {
      advance() {},
      request({ viewer, time }) {
        const listen = { channel: pool.acquire(time), start: time, end: time + video.length };
        pool.release(listen.channel, listen.end);
        output.send(alter({ ...listen, from: 0, to: video.length }, viewer));
        output.admit(viewer, { play: time, listens: [listen] });
      },
    };
  };
  return planOf(createScheduler, { video, ...rest });
}

/** The whole video on four channels, a quarter apart. */
export function staggered() {
  const tune = (time) => {
    const slot = slotOf(time, 25) + 1;
    return { play: 25 * slot, listens: [{ channel: slot % 4, start: 25 * slot, end: 25 * slot + 100 }] };
  };
  const channels = () =>
    [0, 1, 2, 3].map((channel) =>
      carousel({ channel, start: 25 * channel, end: 25 * channel + 100, from: 0, to: 100 }),
    );
  return planOf((output) => broadcastScheduler(output, channels(), tune), {
    guarantees: { wait: 25, maxChannels: 4 },
  });
}
