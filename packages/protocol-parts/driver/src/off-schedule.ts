import type { Plan, Reception, Request, Transmission, ViewerEvent } from '@rondocast/model';

/** Serves the viewers of a service who are not on its protocol's schedule. Times never step back. */
export interface OffSchedule {
  /** A viewer starts somewhere that the schedule cannot serve. */
  request(request: Request): void;
  /** A viewer has asked to follow the schedule, and may leave it later. */
  listen(request: Request): void;
  /** What a viewer on the schedule is told, given its protocol's reception and when it stops following that. */
  receptionOf(request: Request, reception: Reception, until: number): Reception;
  /** The new stretch starts no sooner than `notBefore`. */
  seek(request: Request, notBefore: number): void;
  pause(event: ViewerEvent): void;
  leave(event: ViewerEvent): void;
  /** The schedule has had a transmission on the air from `start` to `end`. */
  overhear(title: number, transmission: Transmission, start: number, end: number): void;
  /**
   * Decides all that starts before `time`. At one of the wrapper's ticks, `isTick` is true, and viewers are
   * also credited with what they have overheard so far.
   */
  reach(time: number, isTick: boolean): void;
  advance(time: number): void;
}

/** The schedule keeps to the even channels, which leaves the odd ones for the rest. */
export const scheduleChannel = (channel: number): number => (channel < 0 ? channel : 2 * channel);
export const extraChannel = (channel: number): number => (channel < 0 ? channel : 2 * channel + 1);

/** A jump waits as long as the protocol lets a request wait. */
export function waitOf({ guarantees, setting }: Plan): number {
  return guarantees.wait ?? setting.limits.wait ?? 0;
}
