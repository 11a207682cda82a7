import { Heap } from '@rondocast/core';
import { type Arrival, finishTime, type Reception, type Scheduler, TIME_TOLERANCE } from '@rondocast/model';
import type { Title } from './titles.js';
import { Viewing } from './viewing.js';

/** Is told what the viewers of a run are answered. */
export interface AudienceObserver {
  /** The latest of the viewing's `receptions` has just come. The first is the answer to its request. */
  answered(viewing: Viewing): void;
  /** Whoever still holds the viewing must pass this on to it. */
  retuned(viewer: number, reception: Reception): void;
}

interface Visit {
  readonly viewing: Viewing;
  /** How many of its stretches have been asked for. */
  asked: number;
  /** How many of its actions have happened. */
  acted: number;
  /** The scheduler has been told that the viewer has gone, or need not be. */
  left: boolean;
}

export interface AudienceSettings {
  readonly titles: readonly Title[];
  /** Whether the scheduler is told when a viewer has finished. It costs memory for everyone now watching. */
  readonly leaves: boolean;
  readonly observer: AudienceObserver;
  /** The scheduler broke the contract. */
  breach(message: string): void;
}

/** The viewers of a run. It tells the scheduler of each action when it happens, and matches answers to them. */
export class Audience {
  /** Requests and jumps that have no answer yet. */
  unanswered = 0;
  /** When the last viewing ends, of those that have all their answers. */
  end = 0;
  readonly #settings: AudienceSettings;
  readonly #visits = new Map<number, Visit>();
  readonly #agenda = new Heap<Visit>();
  /** The time of the latest request or action. */
  #time = 0;

  constructor(settings: AudienceSettings) {
    this.#settings = settings;
  }

  /** When `act` is next due, or infinity. */
  get nextAction(): number {
    return this.#agenda.leastKey;
  }

  arrive(viewer: number, arrival: Arrival, scheduler: Scheduler): Viewing {
    const { time, title, actions } = arrival;
    const viewing = new Viewing(viewer, arrival, this.#settings.titles[title]);
    const visit = { viewing, asked: 1, acted: 0, left: !this.#settings.leaves };
    this.#visits.set(viewer, visit);
    this.unanswered++;
    this.#time = time;
    if (actions?.length) this.#agenda.push(actions[0].time, visit);
    const { from } = viewing.asks[0];
    scheduler.request(from > 0 ? { viewer, title, time, from } : { viewer, title, time });
    return viewing;
  }

  /** Carries out the next action. `now` is the time of the latest `advance`. */
  act(scheduler: Scheduler, now: number): void {
    // An answer can come late enough to show that its viewer has already finished.
    const time = (this.#time = Math.max(this.#time, now, this.#agenda.leastKey));
    const visit = this.#agenda.pop();
    const { viewing } = visit;
    if (visit.left) return;
    const { title, actions = [] } = viewing.arrival;
    const event = { viewer: viewing.id, title, time };
    const action = actions.at(visit.acted);
    if (!action && viewing.end > time) return this.#agenda.push(viewing.end, visit);
    if (action && ++visit.acted < actions.length) this.#agenda.push(actions[visit.acted].time, visit);
    if (action?.kind === 'play') {
      this.unanswered++;
      return scheduler.seek?.({ ...event, from: viewing.asks[visit.asked++].from });
    }
    if (action?.kind === 'pause') {
      scheduler.pause?.(event);
    } else {
      visit.left = true;
      scheduler.leave?.(event);
    }
    this.#review(visit);
  }

  /** Takes an answer from the output of `title`: a reception, or nothing for a refusal. */
  answer(title: number, viewer: number, given?: Reception): void {
    const visit = this.#visits.get(viewer);
    if (visit?.viewing.arrival.title !== title || visit.viewing.receptions.length === visit.asked) {
      return this.#settings.breach(`Viewer ${viewer} was answered twice, or without asking.`);
    }
    const { viewing } = visit;
    const { from } = viewing.asks[viewing.receptions.length];
    viewing.answer(given && this.#isWatchable(title, viewer, given, from) ? given : undefined);
    this.unanswered--;
    if (viewing.refused) {
      this.unanswered -= visit.asked - 1;
      [visit.asked, visit.left] = [1, true];
    }
    this.#settings.observer.answered(viewing);
    this.#review(visit);
  }

  retune(title: number, viewer: number, reception: Reception): void {
    const viewing = this.#visits.get(viewer)?.viewing;
    if (viewing?.receptions.length === 0) {
      return this.#settings.breach(`Viewer ${viewer} was retuned before it was admitted.`);
    }
    const from = viewing?.asks[viewing.receptions.findLastIndex(Boolean)].from;
    if (!this.#isWatchable(title, viewer, reception, from)) return;
    viewing?.retune(reception);
    this.#settings.observer.retuned(viewer, reception);
    if (viewing) this.#extend(viewing.end);
    else if (!this.#settings.leaves) this.#extend(finishTime(reception, this.#settings.titles[title].video));
  }

  #isWatchable(title: number, viewer: number, reception: Reception, asked?: number): boolean {
    const { video, live } = this.#settings.titles[title];
    const { from = 0 } = reception;
    if (!live && asked !== undefined && !(Math.abs(from - asked) <= TIME_TOLERANCE)) {
      this.#settings.breach(`Viewer ${viewer} asked for media ${asked} s, and was started at ${from} s.`);
    }
    if (Number.isFinite(finishTime(reception, video))) return true;
    this.#settings.breach(`Viewer ${viewer} never finishes playing.`);
    return false;
  }

  #extend(end: number): void {
    if (end < Infinity) this.end = Math.max(this.end, end);
  }

  /** Forgets a viewer who has left and has every answer, and has one who never stops leave when it has finished. */
  #review(visit: Visit): void {
    const { viewing, asked, acted, left } = visit;
    if (viewing.receptions.length < asked) return;
    if (!viewing.refused) this.#extend(viewing.end);
    if (left) this.#visits.delete(viewing.id);
    else if (acted === (viewing.arrival.actions?.length ?? 0)) this.#agenda.push(viewing.end, visit);
  }
}
