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

interface ViewerState {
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
  /** Called when the scheduler breaks the contract. */
  contractFault(message: string): void;
}

/** The viewers of a run. It tells the scheduler of each action when it happens, and matches answers to them. */
export class Audience {
  /** Requests and jumps that have no answer yet. */
  unanswered = 0;
  /** When the last viewing ends, of those that have all their answers. */
  end = 0;
  readonly #settings: AudienceSettings;
  readonly #viewers = new Map<number, ViewerState>();
  readonly #actionQueue = new Heap<ViewerState>();
  /** The time of the latest request or action. */
  #time = 0;

  constructor(settings: AudienceSettings) {
    this.#settings = settings;
  }

  /** When `act` is next due, or infinity. */
  get nextAction(): number {
    return this.#actionQueue.leastKey;
  }

  arrive(viewer: number, arrival: Arrival, scheduler: Scheduler): Viewing {
    const { time, title, actions } = arrival;
    const viewing = new Viewing(viewer, arrival, this.#settings.titles[title]);
    const state = { viewing, asked: 1, acted: 0, left: !this.#settings.leaves };
    this.#viewers.set(viewer, state);
    this.unanswered++;
    this.#time = time;
    if (actions?.length) this.#actionQueue.push(actions[0].time, state);
    const { from } = viewing.asks[0];
    scheduler.request(from > 0 ? { viewer, title, time, from } : { viewer, title, time });
    return viewing;
  }

  /** Carries out the next action. `now` is the time of the latest `advance`. */
  act(scheduler: Scheduler, now: number): void {
    // An answer can come late enough to show that its viewer has already finished.
    const time = (this.#time = Math.max(this.#time, now, this.#actionQueue.leastKey));
    const state = this.#actionQueue.pop();
    const { viewing } = state;
    if (state.left) return;
    const { title, actions = [] } = viewing.arrival;
    const event = { viewer: viewing.id, title, time };
    const action = actions.at(state.acted);
    if (!action && viewing.end > time) return this.#actionQueue.push(viewing.end, state);
    if (action && ++state.acted < actions.length) this.#actionQueue.push(actions[state.acted].time, state);
    if (action?.kind === 'play') {
      this.unanswered++;
      return scheduler.seek?.({ ...event, from: viewing.asks[state.asked++].from });
    }
    if (action?.kind === 'pause') {
      scheduler.pause?.(event);
    } else {
      state.left = true;
      scheduler.leave?.(event);
    }
    this.#settle(state);
  }

  /** Takes an answer from the output of `title`: a reception, or nothing for a refusal. */
  answer(title: number, viewer: number, given?: Reception): void {
    const state = this.#viewers.get(viewer);
    if (state?.viewing.arrival.title !== title || state.viewing.receptions.length === state.asked) {
      return this.#settings.contractFault(`Viewer ${viewer} was answered twice, or without asking.`);
    }
    const { viewing } = state;
    const { from } = viewing.asks[viewing.receptions.length];
    viewing.answer(given && this.#isWatchable(title, viewer, given, from) ? given : undefined);
    this.unanswered--;
    if (viewing.refused) {
      this.unanswered -= state.asked - 1;
      [state.asked, state.left] = [1, true];
    }
    this.#settings.observer.answered(viewing);
    this.#settle(state);
  }

  retune(title: number, viewer: number, reception: Reception): void {
    const viewing = this.#viewers.get(viewer)?.viewing;
    if (viewing?.receptions.length === 0) {
      return this.#settings.contractFault(`Viewer ${viewer} was retuned before it was admitted.`);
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
      this.#settings.contractFault(
        `Viewer ${viewer} asked for media ${asked} s, and was started at ${from} s.`,
      );
    }
    if (Number.isFinite(finishTime(reception, video))) return true;
    this.#settings.contractFault(`Viewer ${viewer} never finishes playing.`);
    return false;
  }

  #extend(end: number): void {
    if (end < Infinity) this.end = Math.max(this.end, end);
  }

  /** Once a viewer has every answer, forgets it if it has left, or else has it leave when it finishes playing. */
  #settle(state: ViewerState): void {
    const { viewing, asked, acted, left } = state;
    if (viewing.receptions.length < asked) return;
    if (!viewing.refused) this.#extend(viewing.end);
    if (left) this.#viewers.delete(viewing.id);
    else if (acted === (viewing.arrival.actions?.length ?? 0)) this.#actionQueue.push(viewing.end, state);
  }
}
