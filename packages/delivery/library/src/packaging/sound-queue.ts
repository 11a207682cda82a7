import { aacIn } from '../codecs/describe.js';
import type { MediaTrack, Sample } from '../films/film.js';
import { timed, type TimedSample } from './decode-times.js';

/** A decoder needs a little sound from before the start, to settle. */
const PRIMING_SECONDS = 0.1;
/** Players put up with sound that starts this much after the picture, or ends this much before it. */
const [LATE_START_SECONDS, EARLY_END_SECONDS] = [0.1, 0.5];

/**
 * Holds a track of sound until it is known where its segments end. Browsers play frames of sound back to back
 * whatever their times, so a gap would put the rest out of step. In AAC, gaps are therefore filled with silence.
 */
export class SoundQueue {
  readonly track: MediaTrack;
  readonly #silence: { frame: Buffer; ticks: number } | undefined;
  readonly #samples: Sample[] = [];
  #taken = 0;
  #last: Sample | undefined;
  /** Where the sound that has been taken ends. */
  #cursor = 0;

  constructor(track: MediaTrack) {
    this.track = track;
    const { silence, frameSeconds = 0 } = aacIn(track.entries[0]) ?? {};
    const ticks = Math.round(frameSeconds * track.timescale);
    this.#silence =
      silence && ticks > 0 && track.entries.length === 1 ? { frame: silence, ticks } : undefined;
  }

  /** The second at which the next frame starts, or Infinity. */
  get next(): number {
    return (this.#samples.at(this.#taken)?.pts ?? Infinity) / this.track.timescale;
  }

  /** The second at which the latest frame starts. */
  get latest(): number {
    return (this.#last?.pts ?? -Infinity) / this.track.timescale;
  }

  /** The second at which the latest frame ends. */
  get end(): number {
    return this.latest + (this.#last?.duration ?? 0) / this.track.timescale;
  }

  /** Says whether it was kept, which a frame is not if it goes back in time. */
  push(sample: Sample): boolean {
    if (this.#last && sample.pts <= this.#last.pts) return false;
    this.#samples.push((this.#last = sample));
    return true;
  }

  /** Drops what was trimmed off before second `start`. */
  trim(start: number): void {
    while (this.next < start - PRIMING_SECONDS) this.#taken++;
  }

  /** The title starts at second `start`. */
  begin(start: number): void {
    this.#cursor = Math.round(
      (this.next - start > LATE_START_SECONDS ? start : this.next) * this.track.timescale,
    );
  }

  /** The frames that start before second `end`. A later frame must be here, unless there will be no more. */
  take(end: number): TimedSample[] {
    const { track } = this;
    const until = Math.round(end * track.timescale);
    const { frame, ticks = 0 } = this.#silence ?? {};
    const fillsEnd = this.end < end - EARLY_END_SECONDS;
    const taken: TimedSample[] = [];
    for (;;) {
      const real = this.#samples.at(this.#taken);
      const isGap = real ? real.pts - this.#cursor > ticks / 2 : fillsEnd;
      const next =
        frame && isGap ? { track, pts: this.#cursor, duration: ticks, key: true, pieces: [frame] } : real;
      const last = taken.at(-1);
      if (last) last.duration = next ? next.pts - last.pts : last.duration || 1;
      if (!next || next.pts >= until) break;
      if (next === real) this.#taken++;
      taken.push({ ...timed(next, next.pts), key: true });
      this.#cursor = next.pts + ticks;
    }
    this.#samples.splice(0, this.#taken);
    this.#taken = 0;
    return taken;
  }
}
