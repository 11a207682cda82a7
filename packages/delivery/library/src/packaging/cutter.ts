import type { MediaTrack, Notify, Sample } from '../films/film.js';
import type { TimedSample } from './decode-times.js';
import { PictureQueue, SEGMENT_SECONDS } from './picture-queue.js';
import { SoundQueue } from './sound-queue.js';

/** A longer gap between two samples is taken for a damaged timestamp. */
const MOST_PAUSE_SECONDS = 3 * 3600;

/** Sound that outlasts the picture by no more than this is part of the picture's last segment. */
const MOST_HOLD_SECONDS = 10;

/** What every track holds of one stretch of the film. */
export interface Cut {
  /** Seconds of the film. */
  readonly start: number;
  readonly end: number;
  /** Seconds to add to every time of the film, so that none is negative. */
  readonly shift: number;
  readonly samples: ReadonlyMap<MediaTrack, readonly TimedSample[]>;
}

/** Cuts all tracks at the same times: at key frames while there is a picture, and otherwise evenly. */
class Cutter {
  readonly #picture: { track: MediaTrack; queue: PictureQueue } | undefined;
  readonly #sounds: SoundQueue[];
  readonly #notify: Notify;
  #ended = false;
  #place: { time: number; shift: number } | undefined;

  constructor(tracks: readonly MediaTrack[], notify: Notify) {
    const track = tracks.find(({ kind }) => kind === 'video');
    this.#picture = track && { track, queue: new PictureQueue(track, notify) };
    this.#sounds = tracks.filter(({ kind }) => kind === 'audio').map((sound) => new SoundQueue(sound));
    this.#notify = notify;
  }

  push(sample: Sample): void {
    if (sample.track === this.#picture?.track) this.#picture.queue.push(sample);
    else if (!this.#sounds.find(({ track }) => track === sample.track)?.push(sample)) {
      this.#notify('Some of its sound goes back in time, and is left out.');
    }
  }

  end(): void {
    this.#ended = true;
    this.#picture?.queue.end();
    if (this.#picture && !this.#place && this.#picture.queue.segments.length === 0) {
      throw new RangeError('it has no key frame');
    }
  }

  /** The next cut, once every track has passed its end. */
  take(): Cut | undefined {
    const segments = this.#picture?.queue.segments ?? [];
    const segment = segments.at(0);
    if (this.#picture && !segment && !this.#ended) return undefined;
    const reach = segment?.end ?? (this.#place?.time ?? 0) + 2 * SEGMENT_SECONDS;
    if (!this.#ended && this.#sounds.some(({ latest }) => latest < reach)) return undefined;
    const { time: start, shift } = (this.#place ??= this.#begin());
    if (!segment && this.#sounds.every(({ next }) => next === Infinity)) return undefined;
    let end = segment?.end ?? start + SEGMENT_SECONDS;
    if (!this.#ended && this.#sounds.some(({ latest }) => latest < end)) return undefined;
    const soundEnd = Math.max(...this.#sounds.map((sound) => sound.end));
    const isLast =
      this.#ended &&
      segments.length <= 1 &&
      soundEnd < end + (segment ? MOST_HOLD_SECONDS : SEGMENT_SECONDS / 4);
    if (isLast) end = segment ? Math.max(end, soundEnd) : soundEnd;
    const samples = new Map<MediaTrack, readonly TimedSample[]>();
    if (this.#picture) samples.set(this.#picture.track, this.#picture.queue.take(start, end));
    for (const sound of this.#sounds) samples.set(sound.track, sound.take(isLast ? end + 0.001 : end));
    this.#place.time = end;
    return { start, end, shift, samples };
  }

  #begin(): { time: number; shift: number } {
    const segment = this.#picture?.queue.segments[0];
    const [pictureStart = Infinity, timescale = 1] = [segment?.start, this.#picture?.track.timescale];
    for (const sound of this.#sounds) sound.trim(Math.min(0, pictureStart));
    const soundStart = Math.min(...this.#sounds.map(({ next }) => next));
    // Priming frames, which the sound's decoder needs before time 0, do not make the first segment longer.
    const time = Math.min(pictureStart, Math.max(Math.min(0, pictureStart), soundStart));
    for (const sound of this.#sounds) sound.begin(time);
    return { time, shift: -Math.min(time, soundStart, (segment?.samples[0].dts ?? Infinity) / timescale) };
  }
}

export function* cutsOf(
  samples: Iterable<Sample>,
  tracks: readonly MediaTrack[],
  notify: Notify,
): Generator<Cut> {
  const cutter = new Cutter(tracks, notify);
  let latest: number | undefined;
  for (const sample of samples) {
    const time = sample.pts / sample.track.timescale;
    if (!(time - (latest ?? time) < MOST_PAUSE_SECONDS)) throw new RangeError('its times jump by hours');
    latest = Math.max(latest ?? time, time);
    cutter.push(sample);
    for (let cut; (cut = cutter.take());) yield cut;
  }
  cutter.end();
  for (let cut; (cut = cutter.take());) yield cut;
}
