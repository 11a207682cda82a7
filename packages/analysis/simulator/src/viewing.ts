import {
  type Arrival,
  type AskedStretch,
  finishTime,
  type Reception,
  stretchesOf,
  stretchStop,
} from '@rondocast/model';
import type { Hearing, Stretch } from '@rondocast/verifier';
import type { Title } from './titles.js';

/** One viewing in a run: what its viewer asks for, and the answers so far. */
export class Viewing {
  readonly id: number;
  readonly arrival: Arrival;
  /** Every stretch that the viewer will ask for. The scheduler is told of each only when its time comes. */
  readonly asks: readonly AskedStretch[];
  /** One for each of `asks` that has been answered. A refusal leaves a gap. */
  readonly receptions: (Reception | undefined)[] = [];
  /** The clock time by which the viewer has finished playing and acting. Infinity until that is known. */
  end = Infinity;
  readonly #title: Title;

  constructor(id: number, arrival: Arrival, title: Title) {
    this.id = id;
    this.arrival = arrival;
    this.asks = stretchesOf(arrival, title.video.length);
    this.#title = title;
  }

  /** Whether the request itself was refused, which ends the viewing. */
  get refused(): boolean {
    return this.receptions.length > 0 && !this.receptions[0];
  }

  /** Takes the answer to the oldest open stretch: a reception, or nothing for a refusal. */
  answer(reception: Reception | undefined): void {
    this.receptions.push(reception);
    this.#findEnd();
  }

  /** Replaces the latest reception. */
  retune(reception: Reception): void {
    this.receptions[this.receptions.findLastIndex(Boolean)] = reception;
    this.#findEnd();
  }

  /** What the viewer plays for one of its `asks`, going by its own actions. Nothing if that was refused. */
  stretch(index: number): Stretch | undefined {
    const reception = this.receptions[index];
    if (!reception) return undefined;
    const { asked, until } = this.asks[index];
    const { play, speeds } = reception;
    const from = this.#title.live ? (reception.from ?? 0) : this.asks[index].from;
    const stop = stretchStop({ asked, play }, until, this.#title.plan.setting.limits.wait);
    return { asked, play, from, speeds, stop: stop < Infinity ? stop : undefined };
  }

  /** All that the viewer hears before it leaves. */
  hearings(): Hearing[] {
    const listens = this.receptions.flatMap((reception) => reception?.listens ?? []);
    return this.#title.log.heard(listens, this.end);
  }

  #findEnd(): void {
    if (this.receptions.length < this.asks.length) return;
    this.end = this.arrival.actions?.at(-1)?.time ?? this.arrival.time;
    for (let index = 0; index < this.asks.length; index++) {
      const stretch = this.stretch(index);
      if (!stretch) continue;
      this.end = Math.max(
        this.end,
        Math.min(stretch.stop ?? Infinity, finishTime(stretch, this.#title.video)),
      );
    }
  }
}
