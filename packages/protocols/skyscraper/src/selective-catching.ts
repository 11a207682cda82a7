import { defineProtocol, type Design, formatRequestRate, option, type Setting } from '@rondocast/model';
import { patching } from '@rondocast/protocol-patching';
import { catchingBuffer, catchingChannels, catchingScheduler, chooseCatching } from './catching.js';
import { MOST_CHANNELS } from './loop.js';
import { loopsOf, type SkyscraperOptions } from './fragmentation.js';

/** The options of {@link selectiveCatching}. `channels` and `width` are for catching. */
export interface SelectiveCatchingOptions extends SkyscraperOptions {
  /** Default: the one that sends less at the expected request rate. */
  readonly scheme: 'catching' | 'patching';
}

type Chosen = Design<SelectiveCatchingOptions>;

/** Requests a second. */
const ASSUMED_RATE = 1 / 60;

function byCatching(setting: Setting, given: Partial<SkyscraperOptions>, requestRate: number): Chosen {
  const fragmentation = chooseCatching(setting, given, requestRate);
  const { channels, width, slot, segments } = fragmentation;
  const loops = loopsOf(fragmentation, setting.video.length);
  return {
    options: { scheme: 'catching', channels, width },
    guarantees: { wait: 0, clientChannels: 2, clientBuffer: catchingBuffer(fragmentation) },
    describe: () => ({
      meanChannels: catchingChannels(fragmentation, requestRate),
      slotSeconds: slot,
      series: segments.map(({ size }) => size),
    }),
    createScheduler: (output) => catchingScheduler(output, loops),
  };
}

const byPatching = (setting: Setting, requestRate: number): Chosen => ({
  ...patching.design({ ...setting, requestRate }, {}),
  options: { scheme: 'patching' },
});

const meanChannelsOf = (design: Chosen): number => Number(design.describe?.().meanChannels);

/** Catching needs a second channel and a slot of buffer at the viewer, and its patches have no ceiling. */
function canCatch({ video, limits, shortestSegment }: Setting): boolean {
  const { clientChannels = Infinity, clientBuffer = Infinity, maxChannels = Infinity } = limits;
  const shortestSlot = video.length / MOST_CHANNELS + 2 * shortestSegment;
  return clientChannels >= 2 && maxChannels === Infinity && clientBuffer >= shortestSlot;
}

/** Catching for a popular title and patching for a quiet one, whichever sends less at the expected request rate. */
export const selectiveCatching = defineProtocol<SelectiveCatchingOptions>({
  name: 'selective-catching',
  summary: 'Viewers join a running broadcast and are patched; a quiet title gets patching alone',
  source:
    'Gao, Zhang and Towsley, "Catching and Selective Catching: Efficient Latency Reduction Techniques for Delivering Continuous Multimedia Streams"',
  options: {
    scheme: option.choice('by default the one that sends less at the request rate', ['catching', 'patching']),
    channels: option.count('channels of the broadcast, for catching; by default those that send least', {
      max: MOST_CHANNELS,
    }),
    width: option.count(
      "slots in the longest segment, for catching; by default what the viewer's buffer allows",
    ),
  },
  design(setting, { scheme, ...given }) {
    const { requestRate = ASSUMED_RATE } = setting;
    if (setting.requestRate === undefined)
      setting.notify(
        `No request rate was given, so selective catching suits ${formatRequestRate(ASSUMED_RATE)}.`,
      );
    if (scheme === 'patching') return byPatching(setting, requestRate);
    if (scheme === 'catching' || (given.channels ?? given.width) !== undefined)
      return byCatching(setting, given, requestRate);
    const patched = byPatching(setting, requestRate);
    if (!canCatch(setting)) return patched;
    const caught = byCatching(setting, given, requestRate);
    return meanChannelsOf(caught) < meanChannelsOf(patched) ? caught : patched;
  },
});
