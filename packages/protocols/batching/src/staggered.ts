import {
  broadcastScheduler,
  defineProtocol,
  INPUT_LIMITS,
  MOST_PATTERN_ENTRIES,
  option,
  type Reception,
  requiredWait,
  type Setting,
  slotOf,
  TIME_TOLERANCE,
  tooManySegments,
  type Transmission,
  UnfitError,
} from '@rondocast/model';
import { PLAIN_VIEWER } from './full-streams.js';

function channelsForWait(setting: Setting): number {
  const wait = requiredWait(setting);
  if (wait === 0) throw new UnfitError('viewers wait for the next showing, so it cannot start instantly');
  return Math.max(1, Math.ceil(setting.video.length / (wait + TIME_TOLERANCE / 10)));
}

/** Near video on demand: each channel loops the whole video, and their starts are evenly spaced. */
export const staggered = defineProtocol({
  name: 'staggered',
  summary: 'The whole video starts again at even intervals',
  options: { channels: option.count('channels on the server; by default the fewest that meet the wait') },
  design(setting, { channels = channelsForWait(setting) }) {
    if (channels > INPUT_LIMITS.segments) throw tooManySegments();
    const { length } = setting.video;
    const slot = length / channels;
    const showing = (index: number): Transmission => ({
      channel: index % channels,
      start: index * slot,
      end: (index + channels) * slot,
      from: 0,
      to: length,
    });
    const tune = (time: number): Reception => {
      const { channel, start, end } = showing(slotOf(time, slot) + 1);
      return { play: start, listens: [{ channel, start, end }] };
    };
    function* showings(): Generator<Transmission> {
      for (let index = 0; ; index++) yield showing(index);
    }
    return {
      options: { channels },
      guarantees: { ...PLAIN_VIEWER, wait: slot, maxChannels: channels },
      describe() {
        const fits = channels ** 2 <= MOST_PATTERN_ENTRIES;
        const pattern = fits ? Array.from({ length: channels }, (_, index) => index + 1) : undefined;
        const table = Array.from({ length: channels }, (_, start) => ({ start, pattern }));
        return { segments: channels, slotSeconds: slot, meanChannels: channels, channels: table };
      },
      createScheduler: (output) => broadcastScheduler(output, [showings()], tune),
      tune,
    };
  },
});
