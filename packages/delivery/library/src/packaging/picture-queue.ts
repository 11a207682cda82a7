import { type MediaTrack, type Notify, type Sample, sizeOf } from '../films/film.js';
import { DecodeTimes, type TimedSample } from './decode-times.js';

/** Every viewer waits for one whole segment, so segments are as short as key frames usually allow. */
export const SEGMENT_SECONDS = 2;
/** Lets a group of pictures that is a frame short, or whose times were rounded, count as a segment. */
const SLACK_SECONDS = 0.05;
/** A segment is held in memory whole, so it ends here even with no key frame. */
const [MOST_SECONDS, MOST_BYTES] = [30, 2 ** 27];
/** Players put up with a picture that ends this much before the sound. */
const UNNOTICED_SECONDS = 0.1;

export interface PictureSegment {
  /** Seconds. */
  readonly start: number;
  readonly end: number;
  readonly samples: readonly TimedSample[];
}

/** Cuts a track of pictures into segments at key frames. */
export class PictureQueue {
  readonly segments: PictureSegment[] = [];
  readonly #timescale: number;
  readonly #notify: Notify;
  readonly #times = new DecodeTimes();
  /** The pictures since the last key frame, until the film's start has been passed. */
  #before: Sample[] | undefined = [];
  #open: TimedSample[] = [];
  #bytes = 0;
  #start = 0;
  #latest = -Infinity;
  #step = 0;
  /** The last key frame that `take` returned, and the decoding time at which the pictures taken so far end. */
  #held: { key: TimedSample; dts: number } | undefined;

  constructor({ timescale }: MediaTrack, notify: Notify) {
    this.#timescale = timescale;
    this.#notify = notify;
  }

  push(sample: Sample): void {
    if (!this.#before) return this.#add(this.#times.push(sample));
    if (sample.key && sample.pts <= 0) this.#before = [];
    if (sample.key || this.#before.length > 0) this.#before.push(sample);
    else this.#notify('The pictures before its first key frame cannot be decoded, and are left out.');
    if (sample.pts > 0 && this.#before.length > 0) this.#begin();
  }

  end(): void {
    this.#begin();
    for (let sample; (sample = this.#times.shift());) this.#add(sample);
    const last = this.#open.at(-1);
    if (!last) return;
    last.duration ||= this.#step || Math.round(this.#timescale / 25);
    this.#close(this.#latest + last.duration);
  }

  /**
   * The pictures of the next segment, which lasts from second `start` to `end`. Browsers stall where there is sound
   * and no picture. So the last picture is held to the end of its segment, and later ones repeat the last key frame.
   */
  take(start: number, end: number): readonly TimedSample[] {
    const ticks = (seconds: number): number => Math.round(seconds * this.#timescale);
    const segment = this.segments.shift();
    let samples = segment?.samples ?? [];
    if (!segment && this.#held) {
      const { key, dts } = this.#held;
      samples = [
        { ...key, dts, pts: Math.max(dts, ticks(start)), duration: Math.max(1, ticks(end) - ticks(start)) },
      ];
    }
    const [last, key] = [samples.at(-1), samples.findLast((sample) => sample.key) ?? this.#held?.key];
    if (last && segment && end > segment.end + UNNOTICED_SECONDS) last.duration += ticks(end - segment.end);
    if (last && key) this.#held = { key, dts: last.dts + last.duration };
    return samples;
  }

  #begin(): void {
    const samples = this.#before ?? [];
    this.#before = undefined;
    const early = -(samples.at(0)?.pts ?? 0) / this.#timescale;
    if (early > SLACK_SECONDS) {
      this.#notify(
        `It starts ${early.toFixed(1)} s before the point it was trimmed at, since HLS must start at a key frame. Re-encode it to keep the trim.`,
      );
    }
    for (const sample of samples) this.push(sample);
  }

  #add(sample: TimedSample | undefined): void {
    if (!sample) return;
    const last = this.#open.at(-1);
    if (last) {
      this.#step = last.duration = sample.dts - last.dts;
      const seconds = (sample.pts - this.#start) / this.#timescale;
      const isDue = sample.key && seconds >= SEGMENT_SECONDS - SLACK_SECONDS;
      const isFull = sample.pts > this.#latest && (seconds >= MOST_SECONDS || this.#bytes > MOST_BYTES);
      if (isFull && !sample.key && this.#open.length > MOST_SECONDS) {
        this.#notify(
          'Its key frames are far apart, so starting and seeking are slow. Re-encode it to mend that.',
        );
      }
      if (isDue || isFull || (sample.entry !== last.entry && seconds > 0)) this.#close(sample.pts);
    } else this.#start = sample.pts;
    this.#open.push(sample);
    this.#bytes += sizeOf(sample);
    this.#latest = Math.max(this.#latest, sample.pts);
  }

  #close(end: number): void {
    this.segments.push({
      start: this.#start / this.#timescale,
      end: end / this.#timescale,
      samples: this.#open,
    });
    [this.#start, this.#open, this.#bytes] = [end, [], 0];
  }
}
