import { peakOverlap } from '@rondocast/core';
import { bitsBefore, positionAt, TIME_TOLERANCE, type Transmission, type Video } from '@rondocast/model';
import { peakChannels } from '@rondocast/verifier';
import { type BitRatePeak, FrameClock, type OnAir } from './frame-clock.js';

/** What the server sent between two stops of the clock. */
export interface Reading {
  readonly start: number;
  readonly end: number;
  /** Media seconds of each title. */
  readonly seconds: readonly number[];
  /** Bits of each title. */
  readonly bits: readonly number[];
  readonly channels: { peak: number; at: number };
  readonly bitRate: BitRatePeak;
}

/** Streams at a constant bit rate have no large frames to spread. */
const alreadySmooth = ({ peak, at }: Omit<BitRatePeak, 'smoothed'>): BitRatePeak => ({
  peak,
  at,
  smoothed: peak,
});

/** Measures bandwidth from one stop of the clock to the next. It holds only the transmissions that have not ended. */
export class Meter {
  readonly #videos: readonly Video[];
  /** The one rate of all titles, when they are all constant and alike. */
  readonly #commonBitRate: number | undefined;
  readonly #pending: Transmission[][];
  readonly #frameClock: FrameClock;
  #time = 0;

  constructor(videos: readonly Video[]) {
    const alike = videos.every((video) => !video.frames && video.bitsPerSecond === videos[0].bitsPerSecond);
    this.#videos = videos;
    this.#commonBitRate = alike ? videos[0].bitsPerSecond : undefined;
    this.#pending = videos.map(() => []);
    this.#frameClock = new FrameClock(videos);
  }

  add(transmission: Transmission, title: number): void {
    this.#pending[title].push(transmission);
  }

  /** Measures from the previous reading up to `until`. */
  read(until: number): Reading {
    const since = this.#time;
    this.#time = until;
    const onAir: OnAir[] = [];
    const seconds = this.#videos.map(() => 0);
    const bits = this.#videos.map(() => 0);
    this.#videos.forEach((video, title) => {
      for (const transmission of this.#pending[title]) {
        const start = Math.max(since, transmission.start);
        const end = Math.min(until, transmission.end);
        if (end <= start) continue;
        const from = positionAt(transmission, video, start);
        const to = positionAt(transmission, video, end);
        const size = bitsBefore(video, to) - bitsBefore(video, from);
        seconds[title] += to - from;
        bits[title] += size;
        if (end - start > TIME_TOLERANCE) onAir.push({ transmission, start, end, video, bits: size });
      }
      this.#pending[title] = this.#pending[title].filter(({ end }) => end > until);
    });
    const channels = peakChannels(onAir);
    const bitRate = this.#commonBitRate
      ? alreadySmooth({ peak: channels.peak * this.#commonBitRate, at: channels.at })
      : this.#peakBitRate(onAir);
    return { start: since, end: until, seconds, bits, channels, bitRate };
  }

  #peakBitRate(onAir: readonly OnAir[]): BitRatePeak {
    if (onAir.some(({ video, transmission }) => video.frames && !transmission.constantBitRate)) {
      return this.#frameClock.peakBitRate(onAir);
    }
    const starts = onAir.map(({ start }) => start);
    const ends = onAir.map(({ end }) => end - TIME_TOLERANCE);
    const rates = onAir.map(({ start, end, bits }) => bits / (end - start));
    return alreadySmooth(peakOverlap(starts, ends, rates));
  }
}
