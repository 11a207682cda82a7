import { type Request, TIME_TOLERANCE } from '@rondocast/model';
import type { QueuedTitle, Stream } from './title.js';

/** The requests that wait for one title, oldest first. */
export class TitleQueue {
  readonly title: QueuedTitle;
  /** All requests so far. */
  requested = 0;
  #waiting: Request[] = [];
  #head = 0;
  #last?: { time: number; stream: Stream };

  constructor(title: QueuedTitle) {
    this.title = title;
  }

  get length(): number {
    return this.#waiting.length - this.#head;
  }

  /** The queue must not be empty. */
  get oldest(): Request {
    return this.#waiting[this.#head];
  }

  /** Queues `request` and returns true, unless a stream starts at that very time and can take it. */
  add(request: Request): boolean {
    this.requested++;
    if (this.#last && request.time - this.#last.time <= TIME_TOLERANCE / 10) {
      this.#last.stream.admit(request.viewer);
      return false;
    }
    this.#waiting.push(request);
    return true;
  }

  /** Starts a stream at `time` for the next batch. */
  serve(time: number): Stream {
    const stream = this.title.start(time);
    if (!this.title.alone) this.#last = { time, stream };
    for (let left = this.title.alone ? 1 : this.length; left > 0; left--) stream.admit(this.shift().viewer);
    return stream;
  }

  shift(): Request {
    const request = this.#waiting[this.#head++];
    if (2 * this.#head >= this.#waiting.length) {
      this.#waiting = this.#waiting.slice(this.#head);
      this.#head = 0;
    }
    return request;
  }
}
