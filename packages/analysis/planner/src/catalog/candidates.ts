import { createPlan, type Plan, type PlanRequest, type Protocol } from '@rondocast/model';
import { isUnfit } from '../compare/unfit.js';

/** A protocol with the options that the planner fixes. The protocol chooses the rest. */
export interface Candidate {
  readonly protocol: Protocol;
  readonly options: Readonly<Record<string, unknown>>;
}

/**
 * The protocols that a server can run for a stored title. One with an `onDemand` option is tried with it and without.
 */
export function candidatesOf(protocols: readonly Protocol[]): Candidate[] {
  return protocols
    .filter(({ live, changesPlaySpeed }) => !live && !changesPlaySpeed)
    .flatMap((protocol) => [
      { protocol, options: {} },
      ...(Object.hasOwn(protocol.options, 'onDemand') ? [{ protocol, options: { onDemand: true } }] : []),
    ]);
}

/** Nothing if the candidate cannot keep to the limits, or would need too many segments. */
export function tryPlan({ protocol, options }: Candidate, request: PlanRequest): Plan | undefined {
  try {
    return createPlan(protocol, { ...request, options });
  } catch (error) {
    if (isUnfit(error)) return undefined;
    throw error;
  }
}
