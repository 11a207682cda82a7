import {
  type Baseline,
  createPlan,
  type Demand,
  formatBitRate,
  type Limits,
  type Protocol,
  requiredWait,
  UnfitError,
  type Video,
} from '@rondocast/model';
import { protocols as builtIn } from '@rondocast/registry';
import { simulate, type SimulationOptions, type SimulationResult } from '@rondocast/simulator';
import { byCost, isUnfit, ranked, type RankedResult } from './rank.js';

export interface CompareRequest extends Pick<
  SimulationOptions,
  'seed' | 'verify' | 'actualVideos' | 'timelineStep'
> {
  readonly video: Video;
  /** Every protocol gets these same requests. */
  readonly demand: Demand;
  /** Without a wait, 60 s is assumed. */
  readonly limits?: Limits;
  /** Seconds. See `Setting` in the model. */
  readonly shortestSegment?: number;
  /** The video is an event that starts at time 0. Only then are live protocols tried. */
  readonly live?: boolean;
  /** Default: the built-in ones. */
  readonly protocols?: readonly Protocol[];
  /** `done` runs from 0 to 1. */
  onProgress?(done: number, protocol: string): void;
}

export interface Unfit {
  readonly protocol: string;
  readonly reason: string;
}

/** A protocol that failed verification, whatever the limits. */
export interface Faulty {
  readonly protocol: string;
  /** The first faults that were found. */
  readonly faults: SimulationResult['faults'];
}

export interface Comparison {
  readonly limits: Limits;
  /** Those that serve every request within the limits, by mean channels, least first. */
  readonly results: readonly RankedResult[];
  readonly unfit: readonly Unfit[];
  /** Those that stalled a viewer, or broke a limit that they claimed to keep. */
  readonly faulty: readonly Faulty[];
  readonly notices: readonly string[];
}

/** Thirty protocols share the user's patience, so each verifies a smaller sample than `simulate` would. */
const VERIFY_EFFORT = 150_000;

/** Throws when the protocol cannot serve every request within the limits. A result with faults is returned. */
function tryProtocol(
  protocol: Protocol,
  request: CompareRequest & Pick<SimulationOptions, 'baselineCache'>,
  notify: (notice: string) => void,
  onProgress: (done: number) => void,
): RankedResult {
  const { video, demand, limits, live, shortestSegment, seed, verify, actualVideos, timelineStep } = request;
  if (live && !protocol.live) throw new UnfitError('needs the whole video before the first viewer');
  onProgress(0);
  const { rates, realViewers } = demand;
  const plan = createPlan(protocol, { video, limits, shortestSegment, requestRate: rates[0], realViewers });
  const options = { seed, verify, actualVideos, timelineStep, verifyEffort: VERIFY_EFFORT, onProgress };
  const result = simulate(plan, demand, { ...options, baselineCache: request.baselineCache });
  if (result.faults.length > 0) return ranked(result);
  if (result.rejected > 0) throw new UnfitError(`refuses ${result.rejected} of ${result.viewers} requests`);
  if (result.delayedJumps > 0) throw new UnfitError(`delays ${result.delayedJumps} of ${result.jumps} jumps`);
  const [peak, link] = [result.smoothedPeakBitsPerSecond, limits?.link ?? Infinity];
  // Most protocols count channels at the mean rate, and a busy scene takes more than that.
  if (peak > link * (1 + 1e-9))
    throw new UnfitError(
      `sends ${formatBitRate(peak)} in its busiest second, over the link of ${formatBitRate(link)}`,
    );
  // A plan's notices are about that one protocol, and stay in its result.
  for (const notice of result.notices) if (!plan.notices.includes(notice)) notify(notice);
  return ranked(result, protocol.changesPlaySpeed);
}

/**
 * `compare`, one protocol at a time, for a caller that shows rows as they come. Each step holds the ranking so
 * far and the share that is done.
 */
export function* compareInSteps(
  request: CompareRequest,
): Generator<{ comparison: Comparison; done: number }, Comparison> {
  const notices = new Set<string>();
  const notify = (notice: string): void => void notices.add(notice);
  const limits = { ...request.limits, wait: requiredWait({ limits: request.limits ?? {}, notify }) };
  const candidates = (request.protocols ?? builtIn).filter(({ live }) => request.live || !live);
  const results: RankedResult[] = [];
  const unfit: Unfit[] = [];
  const faulty: Faulty[] = [];
  const baselineCache = new Map<string, readonly Baseline[]>();
  const soFar = (): Comparison => ({
    limits,
    results: results.toSorted(byCost),
    unfit: [...unfit],
    faulty: [...faulty],
    notices: [...notices],
  });

  for (const [index, protocol] of candidates.entries()) {
    const onProgress = (done: number): void =>
      request.onProgress?.((index + done) / candidates.length, protocol.name);
    try {
      const result = tryProtocol(protocol, { ...request, limits, baselineCache }, notify, onProgress);
      if (result.faults.length > 0) faulty.push({ protocol: protocol.name, faults: result.faults });
      else results.push(result);
    } catch (error) {
      if (!isUnfit(error)) throw error;
      unfit.push({ protocol: protocol.name, reason: error.message });
    }
    yield { comparison: soFar(), done: (index + 1) / candidates.length };
  }
  return soFar();
}

/** Simulates and verifies every protocol on the same demand, and ranks those that fit. */
export function compare(request: CompareRequest): Comparison {
  const steps = compareInSteps(request);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
