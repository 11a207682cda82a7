import { firstFrames, INPUT_LIMITS, InputError, variableRateVideo } from '@rondocast/model';
import { NumberList } from '@rondocast/text';
import { frameClock, type Trace, type TraceOptions } from '@rondocast/trace';

/** At least this many frames are read, even if fewer are wanted, so that the frame rate can be measured. */
const CLOCK_FRAMES = 500;
const ASSUMED_FPS = 25;

/** The notice for a file that has sound. Compare with this constant, since the wording may change. */
export const SOUND_LEFT_OUT_NOTICE = 'Sizes are of the video alone; the sound is left out.';

/** Frames as they come out of one or more containers. */
export class FrameList {
  readonly #options: TraceOptions;
  readonly #bits = new NumberList();
  readonly #times = new NumberList();
  readonly #keys = new NumberList();
  readonly #notices = new Set<string>();
  #shift: number | undefined;
  #end = 0;

  constructor(options: TraceOptions) {
    this.#options = options;
    if (options.unit) this.notify('A media file gives its sizes exactly, so --unit has no effect.');
  }

  get length(): number {
    return this.#bits.length;
  }

  /** No more frames are wanted. */
  get full(): boolean {
    return this.length >= Math.max(this.#options.frames ?? Infinity, CLOCK_FRAMES);
  }

  notify(notice: string): void {
    this.#notices.add(notice);
  }

  leaveOutAudio(): void {
    this.notify(SOUND_LEFT_OUT_NOTICE);
  }

  /** The next frames have a clock of their own, and follow straight on from those before. */
  startRun(): void {
    this.#shift = undefined;
  }

  add(bits: number, time: number, duration: number, key: boolean): void {
    if (this.length === INPUT_LIMITS.frames) {
      throw new InputError('the video is past the limit of 5 million frames', { file: this.#options.file });
    }
    this.#shift ??= this.#end - time;
    this.#end = Math.max(this.#end, time + this.#shift + duration);
    this.#bits.push(bits);
    this.#times.push(time + this.#shift);
    this.#keys.push(Number(key));
  }

  finish<Format extends string>(format: Format): Trace<Format> {
    const { file, fps = this.#detectFps(), frames = Infinity } = this.#options;
    if (this.length === 0) throw new InputError('the video has no frames', { file });
    const video = variableRateVideo(this.#bits.drain(), fps, this.#keys.drain());
    return { video: firstFrames(video, frames), format, notices: [...this.#notices] };
  }

  #detectFps(): number {
    const clock = frameClock(this.#times.drain());
    if (clock?.notice) this.notify(clock.notice);
    if (clock) return clock.fps;
    if (this.length === 1 && this.#end > 0) return 1 / this.#end;
    this.notify(
      `The timestamps show no frame rate, so ${ASSUMED_FPS} frames/s is assumed (--fps overrides this).`,
    );
    return ASSUMED_FPS;
  }
}
