import { type Arrival, type Demand, type Service, TIME_TOLERANCE } from '@rondocast/model';
import { simulate, type SimulationResult, transmissionsOf } from '@rondocast/simulator';
import { ensure } from './conformance-error.js';
import { hardViewings, withAnotherFuture } from './viewings.js';

const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-5 * Math.max(1, a);

function demandOf(arrivals: readonly Arrival[], duration: number): Demand {
  return { arrivals, duration, rates: [], steady: false, realViewers: true };
}

function checkServed({ plans: [plan] }: Service, result: SimulationResult, viewings: number): void {
  const { faults, verified, rejected, delayedJumps, sentSeconds, boundSeconds } = result;
  const { maxChannels, link } = plan.setting.limits;
  ensure(faults.length === 0, faults[0]?.message);
  ensure(verified + rejected === viewings, 'some viewers were never verified');
  ensure(verified > 0, 'every request was refused');
  if (rejected + delayedJumps > 0) {
    ensure((maxChannels ?? link) !== undefined, 'requests were refused, or jumps delayed, with no cap');
  } else if (!plan.protocol.changesPlaySpeed) {
    ensure(sentSeconds >= boundSeconds - 1e-3, `${sentSeconds} s beat the bound of ${boundSeconds} s`);
  }
}

/** The part of each transmission that goes out before `time`, as text to compare. */
function sentBefore(service: Service, demand: Demand, time: number): string {
  const rows: string[] = [];
  for (const { title, channel, start, end, from } of transmissionsOf(service, demand)) {
    if (start >= time - TIME_TOLERANCE) break;
    rows.push([title, channel, start.toFixed(5), Math.min(end, time).toFixed(5), from.toFixed(5)].join());
  }
  return rows.sort().join('\n');
}

/**
 * Viewers who resume, jump, pause and leave are all served within the limits, however often the clock is advanced.
 * What goes out before a time does not depend on what they do after it.
 */
export function checkRealViewers(service: Service, seed: number): void {
  const lengths = service.plans.map(({ setting }) => setting.video.length);
  const viewings = hardViewings(lengths, seed);
  const demand = demandOf(viewings, Math.max(...lengths));
  const baselineCache = new Map();
  const coarse = simulate(service, demand, { verify: 'all', baselineCache });
  checkServed(service, coarse, viewings.length);

  const fine = simulate(service, demand, { verify: 'all', baselineCache, advanceStep: lengths[0] / 61.7 });
  ensure(fine.faults.length === 0, `with small steps of the clock: ${fine.faults[0]?.message}`);
  // At a constant bit rate, the channels that a stream counts for depend on where it is cut, and its bits do not.
  const peak = service.plans[0].setting.video.frames ? 'peakBitsPerSecond' : 'peakChannels';
  for (const key of ['rejected', 'delayedJumps', 'meanWait', peak, 'sentSeconds'] as const) {
    const what = `${key} is ${coarse[key]} with large steps of the clock and ${fine[key]} with small ones`;
    ensure(isClose(coarse[key], fine[key]), what);
  }

  const time = 0.43 * lengths[0];
  const other = demandOf(withAnotherFuture(viewings, time), demand.duration);
  ensure(
    sentBefore(service, demand, time) === sentBefore(service, other, time),
    `what is sent before ${time} s depends on what viewers do later`,
  );
}
