import { DeadlineScheduler, type DeadlineTitle, defaultPieceLength } from '@rondocast/edf';
import {
  asOnlyTitle,
  defineProtocol,
  INPUT_LIMITS,
  option,
  type Setting,
  tooManySegments,
  UnfitError,
} from '@rondocast/model';

/** The options of {@link deadline}. */
export interface DeadlineOptions {
  /** Seconds of media in a piece. */
  readonly pieceLength: number;
}

function titleOf(setting: Setting, options: Partial<DeadlineOptions>): Omit<DeadlineTitle, 'output'> {
  const { video, limits } = setting;
  const { wait = 0, maxChannels = Infinity, link = Infinity } = limits;
  const { pieceLength = defaultPieceLength(setting, wait, Math.min(maxChannels, link) < Infinity) } = options;
  if (video.length / pieceLength > INPUT_LIMITS.segments) {
    throw tooManySegments('pieces that short are past');
  }
  return { video, wait, longestWait: limits.wait, pieceLength };
}

function requireRoom({ video, limits: { maxChannels = Infinity, link = Infinity } }: Setting): void {
  if (maxChannels < 1 || link < video.bitsPerSecond)
    throw new UnfitError('the server cannot carry even one stream');
  // A piece that spans two slots is split by its bits for a link, and by its seconds for a cap on channels.
  // At a variable rate the two splits differ, so both caps cannot be kept at once.
  if (video.frames && maxChannels < Infinity && link < Infinity) {
    throw new UnfitError('takes a cap on channels or on the bit rate for variable-rate video, but not both');
  }
}

/** Sends each piece once, when its first present viewer needs it. It needs no forecast of demand. */
export const deadline = defineProtocol<DeadlineOptions>({
  name: 'deadline',
  summary: 'Sends each piece once, when the first viewer who is present and lacks it needs it',
  followsViewers: true,
  countsBits: true,
  options: {
    pieceLength: option.duration(
      'media in a piece (default: 1 s, or under a cap a quarter of the wait, up to 5 s)',
      {
        min: 0.001,
      },
    ),
  },
  design(setting, options) {
    requireRoom(setting);
    const title = titleOf(setting, options);
    const { wait, pieceLength } = title;
    const { maxChannels, link } = setting.limits;
    return {
      options: { pieceLength },
      // A viewer hears all that is sent and keeps it, so only the server's cap and the video's length bound it.
      guarantees: {
        wait,
        maxChannels,
        link,
        clientChannels: maxChannels,
        clientBuffer: setting.video.length,
      },
      byDeadline: { wait, pieceLength },
      describe: () => ({ method: 'deadline', pieces: Math.ceil(setting.video.length / pieceLength) }),
      createScheduler: (output) => asOnlyTitle(new DeadlineScheduler([{ ...title, output }], setting.limits)),
    };
  },
  share: (titles) =>
    new DeadlineScheduler(
      titles.map(({ setting, options, output }) => ({ ...titleOf(setting, options), output })),
      titles[0].setting.limits,
    ),
});
