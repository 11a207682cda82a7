import { defineProtocol, type Json, MOST_PATTERN_ENTRIES, option, type Protocol } from '@rondocast/model';
import { type Loop, MOST_CHANNELS, onDemandScheduler, periodicScheduler, tuneToLoops } from './loop.js';
import { DYNAMIC_SKYSCRAPER, GDB3, type Series, SKYSCRAPER } from './series.js';
import { chooseFragmentation, loopsOf, type Fragmentation, type SkyscraperOptions } from './fragmentation.js';

function describeFragmentation({ segments, slots, slot }: Fragmentation): Record<string, Json> {
  return {
    segments: slots,
    slotSeconds: slot,
    series: segments.map(({ size }) => size),
    channels: segments.map(({ first, size, start }) => ({
      start,
      pattern:
        size > MOST_PATTERN_ENTRIES
          ? undefined
          : Array.from({ length: size }, (_, index) => first + index + 1),
    })),
  };
}

/** A showing goes out if anyone asked during the one period of requests that it serves. */
function onDemandChannels(loops: readonly Loop[], requestRate?: number): number | undefined {
  if (requestRate === undefined) return undefined;
  return loops.reduce((sum, { period }) => sum - Math.expm1(-requestRate * period), 0);
}

function defineSkyscraper(
  about: Pick<Protocol, 'name' | 'summary' | 'source'>,
  series: Series,
  onDemand: boolean,
): Protocol<SkyscraperOptions> {
  return defineProtocol<SkyscraperOptions>({
    ...about,
    options: {
      channels: option.count('channels on the server; by default the fewest that meet the wait', {
        max: MOST_CHANNELS,
      }),
      width: option.count(
        "slots in the longest segment; by default the most that the viewer's buffer allows",
      ),
    },
    design(setting, given) {
      const fragmentation = chooseFragmentation(series, setting, given);
      const { channels, width, slot, buffer } = fragmentation;
      const loops = loopsOf(fragmentation, setting.video.length);
      return {
        options: { channels, width },
        guarantees: {
          wait: slot,
          clientChannels: Math.min(width, 2),
          clientBuffer: buffer,
          maxChannels: channels,
        },
        describe: () => ({
          meanChannels: onDemand ? onDemandChannels(loops, setting.requestRate) : channels,
          ...describeFragmentation(fragmentation),
        }),
        createScheduler: (output) => (onDemand ? onDemandScheduler : periodicScheduler)(output, loops),
        ...(!onDemand && { tune: (time: number) => tuneToLoops(loops, time) }),
      };
    },
  });
}

/** Each channel loops one segment, and the sizes about double every two channels. */
export const skyscraper = defineSkyscraper(
  {
    name: 'skyscraper',
    summary: 'Loops segments of 1, 2, 2, 5, 5, … slots, for viewers on two channels',
    source:
      'Hua and Sheu, "Skyscraper Broadcasting: A New Broadcasting Scheme for Metropolitan Video-on-Demand Systems"',
  },
  SKYSCRAPER,
  false,
);

/** Skyscraper broadcasting with sizes that nest, sent only when some viewer needs them. */
export const dynamicSkyscraper = defineSkyscraper(
  {
    name: 'dynamic-skyscraper',
    summary: 'Segments of 1, 2, 2, 6, 6, … slots sent on demand, for viewers on two channels',
    source: 'Eager and Vernon, "Dynamic Skyscraper Broadcasts for Video-on-Demand"',
  },
  DYNAMIC_SKYSCRAPER,
  true,
);

/** Greedy disk-conserving broadcast, for a viewer whose disk takes two channels in and plays one out. */
export const gdb3 = defineSkyscraper(
  {
    name: 'gdb3',
    summary: 'Loops segments of 1, 2, 4, 4, 10, … slots, for viewers on two channels',
    source: 'Gao, Kurose and Towsley, "Efficient Schemes for Broadcasting Popular Videos"',
  },
  GDB3,
  false,
);
