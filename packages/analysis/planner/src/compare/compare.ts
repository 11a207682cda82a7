import {
  type Baseline,
  createPlan,
  type Demand,
  type Limits,
  type Protocol,
  requiredWait,
  UnfitError,
  type Video,
} from '@rondocast/model';
import { protocols as builtIn } from '@rondocast/registry';
import { simulate, type SimulationOptions, type SimulationResult } from '@rondocast/simulator';
import { byCost, ranked, type RankedResult } from './rank.js';
import { isUnfit, unfitReason } from './unfit.js';

/** What `compare` runs every protocol on. */
export interface CompareRequest extends Pick<
  SimulationOptions,
  'seed' | 'verify' | 'actualVideos' | 'timelineStep'
> {
  /** The one video that all the requests are for. */
  readonly video: Video;
  /** Every protocol gets these same requests. */
  readonly demand: Demand;
  /** Without a wait, 60 s is assumed. */
  readonly limits?: Limits;
  /** The fewest seconds that a segment may last. Default 0. */
  readonly shortestSegment?: number;
  /** The video is an event that starts at time 0. Only then are live protocols tried. */
  readonly live?: boolean;
  /** Default: the built-in ones. */
  readonly protocols?: readonly Protocol[];
  /** `done` runs from 0 to 1. */
  onProgress?(done: number, protocol: string): void;
}

/** A protocol that cannot serve every request within the limits. */
export interface Unfit {
  /** The protocol's name. */
  readonly protocol: string;
  /** A phrase that reads well after that name, such as "refuses 2 of 30 requests". */
  readonly reason: string;
}

/** A protocol that failed verification, whatever the limits. */
export interface Faulty {
  /** The protocol's name. */
  readonly protocol: string;
  /** The first faults that were found. */
  readonly faults: SimulationResult['faults'];
}

/** The outcome for every protocol that was tried. Each is in just one of the three lists. */
export interface Comparison {
  /** The limits in force, with the assumed wait if none was given. */
  readonly limits: Limits;
  /** Those that serve every request within the limits, by mean channels, least first. */
  readonly results: readonly RankedResult[];
  /** Those that the limits rule out, in the order in which they were tried. */
  readonly unfit: readonly Unfit[];
  /** Those that stalled a viewer, or broke a limit that they claimed to keep. */
  readonly faulty: readonly Faulty[];
  /** Assumptions and warnings about the whole run. Those about one protocol are in its result. */
  readonly notices: readonly string[];
}

/** A comparison runs dozens of protocols, so each verifies a smaller sample than `simulate` does by default. */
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
  const reason = unfitReason(result, limits);
  if (reason) throw new UnfitError(reason);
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
