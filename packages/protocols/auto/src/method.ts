import {
  brokenLimit,
  constantRateVideo,
  createPlan,
  type Design,
  InputError,
  type Json,
  type Protocol,
  UnfitError,
} from '@rondocast/model';
import type { Needs } from './needs.js';
import type { Strategy } from './part.js';

/** A way to serve one title within its limits: a strategy of our own, or another protocol. */
export type Method = Pick<Strategy, 'guarantees' | 'description' | 'options'> &
  Pick<Design, 'createScheduler'>;

export function own(strategy: Strategy): Method {
  return {
    ...strategy,
    createScheduler(output) {
      const part = strategy.start(
        (transmission) => output.send(transmission),
        (index) => strategy.fixedChannels + index,
      );
      return {
        request: ({ viewer, time }) => output.admit(viewer, part.serve(time)),
        advance: (time) => part.advance?.(time),
      };
    },
  };
}

/** `protocol` as a method, if it keeps to `needs` and never refuses a request. */
export function borrowed(protocol: Protocol, needs: Needs, name = protocol.name): Method | undefined {
  const { length, wait, clientChannels, clientBuffer, maxChannels, shortestSegment, requestRate } = needs;
  const limits = { wait, clientChannels, clientBuffer, maxChannels };
  try {
    const plan = createPlan(protocol, {
      video: constantRateVideo(length),
      // A protocol with a pool would keep to a cap by refusing requests. So it is not told of the cap, and is
      // used only if it stays under it anyway.
      limits: protocol.share ? { ...limits, maxChannels: undefined } : limits,
      shortestSegment,
      requestRate,
    });
    if (brokenLimit(plan.guarantees, limits)) return undefined;
    return {
      guarantees: plan.guarantees,
      description: { method: name, ...(plan.options as Record<string, Json>) },
      createScheduler: (output) => plan.createScheduler(output),
    };
  } catch (error) {
    // The input is ours, so an input error means that the protocol would need too many segments.
    if (error instanceof UnfitError || error instanceof InputError) return undefined;
    throw error;
  }
}
