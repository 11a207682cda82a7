import { type Baseline, type Demand, InputError, type Plan, type Service } from '@rondocast/model';
import { checkLink, checkServerChannels, type Fault } from '@rondocast/verifier';
import { AnswerCounts } from './answer-counts.js';
import { SampleVerifier } from './sample-verifier.js';
import { Meter } from './meter.js';
import type { SimulationResult, TimelinePoint } from './result.js';
import { type Observer, run, type RunOptions } from './run.js';
import { Span, SpanSeries, sum } from './span.js';
import { SteadyState } from './steady-state.js';
import { protocolOf, titlesOf, waitOf } from './titles.js';
import { referenceCosts } from './reference-costs.js';

/** How `simulate` verifies a run, and what else it measures. */
export interface SimulationOptions extends RunOptions {
  /** By default, a sample is verified when verifying everyone would dominate the run. */
  readonly verify?: 'all' | 'sample';
  /** How many pieces of schedule the verifier may examine, which sets the size of the sample. Default 1.5 million. */
  readonly verifyEffort?: number;
  /** Chooses the sample. Default 1. */
  readonly seed?: number;
  /** Seconds. Asks for bandwidth over time, in steps of this length. */
  readonly timelineStep?: number;
  /** Runs of one demand that are given the same map work out its unicast cost and bound only once. */
  readonly baselineCache?: Map<string, readonly Baseline[]>;
}

const MOST_FAULTS = 20;

/** Replays `demand` against one plan or a service of many titles. It keeps only the viewers who are watching. */
export function simulate(
  target: Plan | Service,
  demand: Demand,
  options: SimulationOptions = {},
): SimulationResult {
  const { verify = 'sample', verifyEffort = 1.5e6, seed = 1, timelineStep: step } = options;
  if (step !== undefined && !(step > 0)) throw new InputError(`timelineStep must be above 0, not ${step}`);
  const { service, titles } = titlesOf(target, options.actualVideos);
  const notices = new Set(titles.flatMap(({ plan }) => plan.notices));
  const faults: Fault[] = [];
  const fault = (found?: Fault): void => void (found && faults.length < MOST_FAULTS && faults.push(found));

  const effort = verify === 'all' ? Infinity : verifyEffort;
  const expectedViewers = sum(demand.rates) * demand.duration;
  const verifier = new SampleVerifier(titles, { seed, effort, expectedViewers }, fault);
  const meter = new Meter(titles.map(({ video }) => video));
  const whole = new Span(0, titles.length);
  const steady = SteadyState.of(titles, demand, (notice) => notices.add(notice));
  const timeline = step === undefined ? undefined : new SpanSeries({ step }, titles.length);
  const counts = titles.map((title) => new AnswerCounts(waitOf(title)));

  const observer: Observer = {
    fault,
    sent: (transmission, title) => meter.add(transmission, title),
    retuned: (viewer, reception) => verifier.retune(viewer, reception),
    nextStop: () => Math.min(steady?.batches.nextEdge ?? Infinity, timeline?.nextEdge ?? Infinity),
    answered(viewing) {
      const wait = counts[viewing.arrival.title].add(viewing);
      if (wait === undefined) return;
      whole.addWait(wait);
      steady?.addWait(viewing.arrival.time, wait);
      verifier.admit(viewing);
    },
  };
  for (const time of run({ service, titles }, demand, observer, options)) {
    const reading = meter.read(time);
    for (const tally of [whole, steady, timeline]) tally?.add(reading);
    fault(checkServerChannels(reading.channels, service.maxChannels));
    fault(checkLink(reading.bitRate, service.link));
    verifier.reach(time);
  }
  // A run that ends at time 0 never stops its clock.
  verifier.reach(whole.end);

  const measured = steady?.total ?? whole;
  const deadlines = titles.map((title, index) => ({
    length: title.video.length,
    wait: waitOf(title) ?? Math.max(counts[index].maxWait, counts[index].maxJumpWait),
  }));
  const references = referenceCosts(
    demand,
    deadlines,
    { measured, steady: Boolean(steady) },
    options.baselineCache,
  );
  const perTitle = counts.map(({ viewers, rejected }, title) => ({
    viewers,
    rejected,
    meanChannels: measured.perSecond(measured.seconds[title]),
    meanBitsPerSecond: measured.perSecond(measured.bits[title]),
    ...references.titles[title],
  }));
  return {
    protocol: protocolOf(titles),
    options: titles[0].plan.options,
    viewers: sum(counts.map(({ viewers }) => viewers)),
    rejected: sum(counts.map(({ rejected }) => rejected)),
    verified: verifier.verified,
    stalls: verifier.stalls,
    faults,
    sentSeconds: sum(whole.seconds),
    unicastSeconds: references.unicastSeconds,
    boundSeconds: references.boundSeconds,
    measured: [measured.start, measured.end],
    meanChannels: measured.meanChannels,
    peakChannels: whole.peakChannels,
    meanBitsPerSecond: measured.meanBitsPerSecond,
    peakBitsPerSecond: whole.peakBitsPerSecond,
    smoothedPeakBitsPerSecond: whole.smoothedPeakBitsPerSecond,
    meanWait: measured.meanWait,
    maxWait: counts.reduce((most, { maxWait }) => Math.max(most, maxWait), 0),
    jumps: sum(counts.map(({ jumps }) => jumps)),
    delayedJumps: sum(counts.map(({ delayedJumps }) => delayedJumps)),
    maxJumpWait: counts.reduce((most, { maxJumpWait }) => Math.max(most, maxJumpWait), 0),
    maxClientChannels: verifier.maxClientChannels,
    maxClientBuffer: verifier.maxClientBuffer,
    lowerBoundChannels: references.lowerBoundChannels,
    unicastChannels: sum(perTitle.map(({ unicastChannels }) => unicastChannels)),
    boundChannels: sum(perTitle.map(({ boundChannels }) => boundChannels)),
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
