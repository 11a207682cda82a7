/** How a broadcast of the skyscraper kind sizes and times its channels, which count from 0. */
export interface Series {
  /** Slots in the segment of a channel, before any cap. */
  size(channel: number): number;
  /**
   * How many slots early a viewer who starts in slot 0 takes the segment, up to a multiple of its size. That
   * sets when the channel starts. `before` is the slots in all earlier segments.
   */
  lead(channel: number, before: number): number;
}

/** 1 2 2 5 5 12 12 25 25 52 52 …, with every channel starting at time 0. */
export const SKYSCRAPER: Series = {
  size(channel) {
    if (channel < 3) return Math.min(channel + 1, 2);
    return channel % 2 === 0
      ? this.size(channel - 1)
      : 2 * this.size(channel - 1) + (channel % 4 === 3 ? 1 : 2);
  },
  lead: (_, before) => before,
};

/**
 * 1 2 2 6 6 12 12 36 36 72 72 … A viewer is furthest ahead on a pair of 6f just before it repeats. The pair of 2f
 * is shifted by half its size so that it is then at its latest, and the viewer never needs a third channel.
 */
export const DYNAMIC_SKYSCRAPER: Series = {
  size(channel) {
    const pair = Math.ceil(channel / 2);
    return 6 ** Math.floor(pair / 2) * (pair % 2 === 1 ? 2 : 1);
  },
  lead(channel) {
    return Math.ceil(channel / 2) % 2 === 1 ? this.size(channel) / 2 : 0;
  },
};

const GDB3_START = [1, 2, 4, 4, 10, 10, 24, 24];

/** 1 2 4 4 10 10 24 24 50 50 120 120 … The sizes 2, 10, 50 … start a slot early, or a viewer would need three channels. */
export const GDB3: Series = {
  size(channel) {
    return channel < GDB3_START.length ? GDB3_START[channel] : 5 * this.size(channel - 4);
  },
  lead: (channel) => (channel > 0 && channel % 4 < 2 ? 1 : 0),
};

const CATCHING_START = [1, 1, 1, 2, 2, 5, 5, 12, 12];

/**
 * 1 1 1 2 2 5 5 12 12 25 25 60 60 … A viewer hears one channel for its first two slots, which leaves its other
 * for a patch. Each channel starts as the one before ends its first showing, or a viewer would need three.
 */
export const CATCHING: Series = {
  size(channel) {
    return channel < CATCHING_START.length ? CATCHING_START[channel] : 5 * this.size(channel - 4);
  },
  lead: () => 0,
};

/**
 * The segment of one channel, in whole slots: `size` slots of media from slot `first`, first sent in slot
 * `start`.
 */
export interface SeriesSegment {
  readonly first: number;
  readonly size: number;
  readonly start: number;
}

/** The segments of `series`, without end. They stop growing at the last size within `width`. */
export function* segmentsOf(series: Series, width: number): Generator<SeriesSegment, never> {
  for (let channel = 0, first = 0, size = 1, lead = 0, growing = true; ; channel++, first += size) {
    growing &&= series.size(channel) <= width;
    if (growing) [size, lead] = [series.size(channel), series.lead(channel, first)];
    yield { first, size, start: (((first - lead) % size) + size) % size };
  }
}
