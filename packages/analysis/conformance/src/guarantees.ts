import { type Demand, type Limits, type Plan, type Service, TIME_TOLERANCE } from '@rondocast/model';
import { simulate, type SimulationOptions, type SimulationResult } from '@rondocast/simulator';
import { ensure } from './conformance-error.js';

/** The plan with its guarantees as its limits, so that the verifier holds it to them. */
function heldToGuarantees(plan: Plan): Plan {
  const limits: Limits = plan.guarantees;
  return { ...plan, setting: { ...plan.setting, limits } };
}

/** Every viewer is answered and plays to the end, within the guarantees. */
export function checkGuarantees(
  target: Plan | Service,
  demand: Demand,
  options: SimulationOptions = {},
): SimulationResult {
  const held =
    'plans' in target ? { ...target, plans: target.plans.map(heldToGuarantees) } : heldToGuarantees(target);
  const result = simulate(held, demand, { ...options, verify: 'all' });
  ensure(result.faults.length === 0, result.faults[0]?.message);
  ensure(
    result.verified + result.rejected === [...demand.arrivals].length,
    'some viewers were never verified',
  );
  ensure(result.rejected === 0 || result.rejected < result.viewers, 'every request was refused');
  const { setting, protocol } = 'plans' in target ? target.plans[0] : target;
  ensure(
    result.rejected === 0 || (setting.limits.maxChannels ?? setting.limits.link) !== undefined,
    'requests were refused with no cap',
  );
  // A rolling live window lets latecomers skip the beginning, which the bound does not allow for.
  if (result.rejected === 0 && !protocol.live && !protocol.changesPlaySpeed) {
    const { meanChannels, lowerBoundChannels } = result;
    ensure(
      meanChannels >= lowerBoundChannels - TIME_TOLERANCE,
      `${meanChannels} channels beat the lower bound`,
    );
  }
  return result;
}
