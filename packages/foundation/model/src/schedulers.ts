import type { Scheduler } from './scheduler.js';

/**
 * Adapts a scheduler for many titles that was given just one. Every call goes to title 0, since the scheduler
 * of a design must ignore `Request.title`.
 */
export function asOnlyTitle(scheduler: Scheduler): Scheduler {
  return {
    request: (request) => scheduler.request({ ...request, title: 0 }),
    advance: (time) => scheduler.advance(time),
    ...(scheduler.endEvent && { endEvent: (time) => scheduler.endEvent?.(time, 0) }),
    ...(scheduler.seek && {
      seek: (request) => scheduler.seek?.({ ...request, title: 0 }),
      pause: (event) => scheduler.pause?.({ ...event, title: 0 }),
      leave: (event) => scheduler.leave?.({ ...event, title: 0 }),
    }),
  };
}

/** One scheduler that hands each call to that of its title. It has `seek` if they all do. */
export function combineSchedulers(schedulers: readonly Scheduler[]): Scheduler {
  const combined: Scheduler = {
    request: (request) => schedulers[request.title].request(request),
    advance: (time) => schedulers.forEach((scheduler) => scheduler.advance(time)),
    endEvent: (time, title) => schedulers[title].endEvent?.(time, title),
  };
  if (!schedulers.every((scheduler) => scheduler.seek !== undefined)) return combined;
  return {
    ...combined,
    seek: (request) => schedulers[request.title].seek?.(request),
    pause: (event) => schedulers[event.title].pause?.(event),
    leave: (event) => schedulers[event.title].leave?.(event),
  };
}
