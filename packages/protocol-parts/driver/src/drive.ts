import {
  asOnlyTitle,
  combinePlans,
  combineSchedulers,
  type Output,
  type Scheduler,
  type Service,
} from '@rondocast/model';
import { Wrapper } from './wrapper.js';

/** How {@link drive} runs a service. */
export interface DriveOptions {
  /** Viewers may start anywhere, jump, pause and leave. Default false: each watches from start to end. */
  readonly realViewers?: boolean;
}

/**
 * Starts a service's scheduler, with every call present whatever the protocol. Each request and each seek gets one
 * answer, in order. For real viewers, make the service with `realViewers` too, so that its cap leaves them room.
 */
export function drive(
  service: Service,
  outputs: readonly Output[],
  options: DriveOptions = {},
): Required<Scheduler> {
  const scheduler = options.realViewers
    ? realViewerScheduler(service, outputs)
    : service.createScheduler(outputs);
  return {
    request: (request) => scheduler.request(request),
    seek: (request) => scheduler.seek?.(request),
    pause: (event) => scheduler.pause?.(event),
    leave: (event) => scheduler.leave?.(event),
    advance: (time) => scheduler.advance(time),
    endEvent: (time, title) => scheduler.endEvent?.(time, title),
  };
}

function realViewerScheduler(service: Service, outputs: readonly Output[]): Scheduler {
  const follows = service.plans.map(({ protocol }) => protocol.followsViewers ?? false);
  if (!follows.includes(false)) return service.createScheduler(outputs);
  if (!follows.includes(true)) return new Wrapper(service, outputs);
  // Titles of different protocols share no pool, so each can be driven alone.
  return combineSchedulers(
    service.plans.map((plan, title) =>
      asOnlyTitle(realViewerScheduler(combinePlans([plan]), [outputs[title]])),
    ),
  );
}
