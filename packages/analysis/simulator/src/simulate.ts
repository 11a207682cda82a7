import {
  type Demand,
  hindsightLowerBound,
  InputError,
  lowerBoundChannels,
  type Plan,
  type Service,
} from '@rondocast/model';
import { checkServerChannels, type Fault } from '@rondocast/verifier';
import { Inspector } from './inspector.js';
import { Meter } from './meter.js';
import type { SimulationResult, TimelinePoint } from './result.js';
import { type Observer, run, type RunOptions, titlesOf } from './run.js';
import { Span, SpanSeries, sum } from './span.js';
import { SteadyState, waitOf } from './steady-state.js';

export interface SimulationOptions extends RunOptions {
  /** By default, a sample is verified when verifying everyone would dominate the run. */
  readonly verify?: 'all' | 'sample';
  /** How many pieces of schedule the sample may cost. Default 1.5 million. */
  readonly verifyEffort?: number;
  /** Chooses the sample. Default 1. */
  readonly seed?: number;
  /** Seconds. Asks for bandwidth over time, in steps of this length. */
  readonly timelineStep?: number;
}

const MOST_FAULTS = 20;

/** Replays `demand` against one plan or a service of many titles. Memory follows the viewers now watching. */
export function simulate(
  target: Plan | Service,
  demand: Demand,
  options: SimulationOptions = {},
): SimulationResult {
  const { verify = 'sample', verifyEffort = 1.5e6, seed = 1, timelineStep: step } = options;
  if (step !== undefined && !(step > 0)) throw new InputError(`timelineStep must be above 0, not ${step}`);
  const { service, titles } = titlesOf(target, options);
  const notices = new Set(titles.flatMap(({ plan }) => plan.notices));
  const faults: Fault[] = [];
  const fault = (found?: Fault): void => void (found && faults.length < MOST_FAULTS && faults.push(found));

  const effort = verify === 'all' ? Infinity : verifyEffort;
  const expectedViewers = sum(demand.rates) * demand.duration;
  const inspector = new Inspector(titles, { seed, effort, expectedViewers }, fault);
  const meter = new Meter(titles.map(({ video }) => video));
  const whole = new Span(0, titles.length);
  const steady = SteadyState.of(titles, demand, (notice) => notices.add(notice));
  const timeline = step === undefined ? undefined : new SpanSeries({ step }, titles.length);
  const counts = titles.map(() => ({ viewers: 0, rejected: 0, maxWait: 0 }));

  const observer: Observer = {
    fault,
    sent: (transmission, title) => meter.add(transmission, title),
    retuned: (viewer, reception) => inspector.retune(viewer, reception),
    nextStop: () => Math.min(steady?.batches.nextEdge ?? Infinity, timeline?.nextEdge ?? Infinity),
    answered(request, reception) {
      const count = counts[request.title];
      count.viewers++;
      if (!reception) return void count.rejected++;
      const wait = Math.max(0, reception.play - request.time);
      count.maxWait = Math.max(count.maxWait, wait);
      whole.addWait(wait);
      steady?.addWait(request.time, wait);
      inspector.admit(request, reception);
    },
    reached(time) {
      const reading = meter.read(time);
      for (const tally of [whole, steady, timeline]) tally?.add(reading);
      fault(checkServerChannels(reading.channels, service.maxChannels));
      inspector.reach(time);
    },
  };
  run({ service, titles }, demand, observer, options);

  const measured = steady?.total ?? whole;
  const deadlines = titles.map((title, index) => ({
    length: title.video.length,
    wait: waitOf(title) ?? counts[index].maxWait,
  }));
  const perTitle = counts.map(({ viewers, rejected }, title) => ({
    viewers,
    rejected,
    meanChannels: measured.perSecond(measured.seconds[title]),
    meanBitsPerSecond: measured.perSecond(measured.bits[title]),
  }));
  return {
    protocol: [...new Set(titles.map(({ plan }) => plan.protocol.name))].join('+'),
    options: titles[0].plan.options,
    viewers: sum(counts.map(({ viewers }) => viewers)),
    rejected: sum(counts.map(({ rejected }) => rejected)),
    verified: inspector.verified,
    stalls: inspector.stalls,
    faults,
    sentSeconds: sum(whole.seconds),
    measured: [measured.start, measured.end],
    meanChannels: measured.meanChannels,
    peakChannels: whole.peakChannels,
    meanBitsPerSecond: measured.meanBitsPerSecond,
    peakBitsPerSecond: whole.peakBitsPerSecond,
    meanWait: measured.meanWait,
    maxWait: counts.reduce((most, { maxWait }) => Math.max(most, maxWait), 0),
    maxClientChannels: inspector.maxClientChannels,
    maxClientBuffer: inspector.maxClientBuffer,
    lowerBoundChannels: steady
      ? sum(
          deadlines.map(({ length, wait }, title) =>
            lowerBoundChannels(length, wait, demand.rates[title] ?? 0),
          ),
        )
      : whole.perSecond(hindsightLowerBound(demand.arrivals, deadlines)),
    ...(steady && { intervals: steady.intervals() }),
    ...(titles.length > 1 && { titles: perTitle }),
    ...(timeline && { timeline: timeline.spans.map(timelinePoint) }),
    notices: [...notices],
  };
}

function timelinePoint(span: Span): TimelinePoint {
  const { start, end, meanChannels, peakChannels, meanBitsPerSecond } = span;
  const titleChannels = span.seconds.map((seconds) => span.perSecond(seconds));
  return { start, end, meanChannels, peakChannels, meanBitsPerSecond, titleChannels };
}
