import { cutEvenly, DeadlineScheduler, defaultPieceLength } from '@rondocast/edf';
import {
  ALL_CHANNELS,
  bitsBefore,
  type Output,
  type Plan,
  positionAt,
  type Reception,
  type Request,
  type Transmission,
  type Video,
  type ViewerEvent,
} from '@rondocast/model';
import { extraChannel, type OffSchedule, waitOf } from './off-schedule.js';
import { Overheard } from './overheard.js';

interface Title {
  readonly video: Video;
  readonly pieceLength: number;
  overheard?: Overheard;
}

/** When a transmission reaches `position`. */
function timeAt(
  { start, end, from, to, constantBitRate }: Transmission,
  video: Video,
  position: number,
): number {
  const measure = (at: number): number => (constantBitRate ? bitsBefore(video, at) : at);
  const whole = measure(to) - measure(from);
  return whole > 0 ? start + ((measure(position) - measure(from)) / whole) * (end - start) : start;
}

/**
 * For viewers without limits. Each hears and keeps all that is sent of its title, by the schedule too, and one
 * who is off the schedule gets the rest by deadline.
 */
export class SharedStreams implements OffSchedule {
  readonly #titles: readonly Title[];
  readonly #scheduler: DeadlineScheduler;
  #completed: { title: number; piece: number; sentAt: number }[] = [];

  constructor(plans: readonly Plan[], outputs: readonly Output[], maxChannels: number) {
    const titles = plans.map((plan, title) => {
      const { video, limits } = plan.setting;
      const wait = waitOf(plan);
      const given = outputs[title];
      const output: Output = {
        send: (transmission) => given.send({ ...transmission, channel: extraChannel(transmission.channel) }),
        admit: (viewer, reception) => given.admit(viewer, reception),
        retune: (viewer, reception) => given.retune(viewer, reception),
        refuse: (viewer, refusal) => given.refuse(viewer, refusal),
      };
      const pieceLength = defaultPieceLength(plan.setting, wait, maxChannels < Infinity);
      return { video, wait, longestWait: limits.wait, pieceLength, output };
    });
    this.#titles = titles;
    this.#scheduler = new DeadlineScheduler(titles, { maxChannels });
  }

  request(request: Request): void {
    this.#scheduler.request(request);
  }

  listen(request: Request): void {
    this.#scheduler.listen(request);
  }

  receptionOf({ time }: Request, reception: Reception): Reception {
    return { ...reception, listens: [{ channel: ALL_CHANNELS, start: time, end: Infinity }] };
  }

  seek(request: Request, notBefore: number): void {
    this.#scheduler.seek(request, notBefore);
  }

  pause(event: ViewerEvent): void {
    this.#scheduler.pause(event);
  }

  leave(event: ViewerEvent): void {
    this.#scheduler.leave(event);
  }

  overhear(index: number, transmission: Transmission, start: number, end: number): void {
    const title = this.#titles[index];
    const { video, pieceLength } = title;
    const [from, to] = [positionAt(transmission, video, start), positionAt(transmission, video, end)];
    title.overheard ??= new Overheard(cutEvenly(video, pieceLength));
    title.overheard.add(
      { from, to, start, end },
      (position) => (position === from ? start : timeAt(transmission, video, position)),
      (piece, sentAt) => this.#completed.push({ title: index, piece, sentAt }),
    );
  }

  reach(time: number, isTick: boolean): void {
    this.#scheduler.reach(time);
    if (!isTick) return;
    for (const { title, piece, sentAt } of this.#completed) this.#scheduler.overhear(title, piece, sentAt);
    this.#completed = [];
  }

  advance(time: number): void {
    this.#scheduler.advance(time);
  }
}
