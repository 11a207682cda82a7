import { type Demand, InputError, type Limits, type Protocol, requiredWait } from '@rondocast/model';
import { protocols as builtIn } from '@rondocast/registry';
import { type Habits, withHabits } from '@rondocast/workload';
import { candidatesOf } from './candidates.js';
import { costOf, fitsIn, leastBandwidth, shortestWait } from './decide.js';
import { busiestStretch, randomDemand } from './demand.js';
import { describeTitles } from './describe-plan.js';
import type { CatalogPlan } from './result.js';
import { asSent, type Title } from './title.js';
import type { Problem } from './trial.js';
import { lowerBoundBitsPerSecond } from './wait-search.js';

const USUAL_RESERVE = 0.25;

/** What `planCatalog` needs: the titles, their demand, and a link or a wait. */
export interface CatalogRequest {
  /** At least one. */
  readonly titles: readonly Title[];
  /**
   * Given a wait, the plan has the least bandwidth. Given only a link, it has the shortest wait. Given neither, the
   * wait is 60 s.
   */
  readonly limits?: Omit<Limits, 'maxChannels'>;
  /** The bits a second that all titles share. Default: no limit. */
  readonly link?: number;
  /** The share of the link that is kept for headers, parity and repair. Default 0.25, which suits `serve`. */
  readonly reserve?: number;
  /** Recorded requests. Their busiest stretch is replayed, and sets the titles' rates. Default: Poisson ones. */
  readonly log?: Demand;
  /** How viewers behave, where no log says so. Default `whole`. */
  readonly habits?: Habits;
  /** Seconds of requests to simulate. Default about a day. */
  readonly duration?: number;
  /** Chooses the requests. Default 1. */
  readonly seed?: number;
  /** Default: the built-in ones. Those that a server cannot run for a stored title are left out. */
  readonly protocols?: readonly Protocol[];
  /** Asks for bandwidth over time, in this many steps. */
  readonly timelineSteps?: number;
  /** `done` runs from 0 to 1 in each simulation. */
  onProgress?(done: number, label: string): void;
}

/** The bits a second that the link leaves for the media. */
export function roomOf({ link, reserve = USUAL_RESERVE }: Pick<CatalogRequest, 'link' | 'reserve'>): number {
  if (link !== undefined && !(link > 0)) throw new InputError(`the link must be above 0, not ${link}`);
  if (!(reserve >= 0 && reserve < 1)) throw new InputError('the reserve must be from 0 to under 100%');
  return link === undefined ? Infinity : link * (1 - reserve);
}

/**
 * Chooses a protocol for each title, and checks the choice by simulating all titles together. Throws
 * `UnfitError` when no protocol can serve some title within the viewers' limits.
 */
export function planCatalog(request: CatalogRequest): CatalogPlan {
  const { link, reserve = USUAL_RESERVE } = request;
  const room = roomOf(request);
  const problem = problemOf(request);
  const notices: string[] = [];

  const notify = (notice: string): void => void notices.push(notice);
  const { trial, aim, chosen, singles } =
    link !== undefined && problem.limits.wait === undefined
      ? shortestWait(problem, room)
      : leastBandwidth(problem, requiredWait({ limits: problem.limits, notify }), room);

  const { viewers, rejected, verified, stalls, faults, meanWait, timeline } = chosen.result;
  const inBits = (key: 'unicastChannels' | 'boundChannels'): number =>
    problem.titles.reduce(
      (sum, { video }, title) =>
        sum + video.bitsPerSecond * (chosen.result.titles?.[title] ?? chosen.result)[key],
      0,
    );
  const longRunBound = problem.demand.realViewers
    ? inBits('boundChannels')
    : lowerBoundBitsPerSecond(problem.titles, trial.wait);
  const rival = singles.length > 0 ? costOf(singles[0].outcome, aim) : 0;
  return {
    fits: fitsIn(chosen, room),
    wait: trial.wait,
    aim,
    ...(link !== undefined && { link, room }),
    meanBitsPerSecond: costOf(chosen, 'mean'),
    peakBitsPerSecond: costOf(chosen, 'peak'),
    neededBitsPerSecond: costOf(chosen, 'peak') / (1 - reserve),
    ...(!request.log && { lowerBoundBitsPerSecond: longRunBound }),
    unicastBitsPerSecond: inBits('unicastChannels'),
    boundBitsPerSecond: inBits('boundChannels'),
    duration: problem.demand.duration,
    ...{ viewers, rejected, verified, stalls, faults, meanWait },
    singles: singles.map(({ candidate: { protocol, options }, outcome }) => ({
      protocol: protocol.name,
      options,
      meanBitsPerSecond: costOf(outcome, 'mean'),
      peakBitsPerSecond: costOf(outcome, 'peak'),
    })),
    saving: rival > 0 ? 1 - costOf(chosen, aim) / rival : null,
    ...describeTitles(problem.titles, chosen, link),
    ...(timeline && { timeline }),
    notices,
  };
}

function problemOf(request: CatalogRequest): Problem {
  const { limits = {}, log, duration, habits = 'whole', seed = 1, timelineSteps } = request;
  if (request.titles.length === 0) throw new InputError('a catalogue needs at least one title');
  const wrong = request.titles.find(({ requestRate }) => !(requestRate >= 0 && requestRate < Infinity));
  if (wrong) throw new InputError(`the request rate of "${wrong.name}" must be 0 or more`);
  const lengths = request.titles.map(({ video }) => video.length);
  const demand = log
    ? withHabits(busiestStretch(log, duration), { habits, lengths, seed })
    : randomDemand(request.titles, { seed, duration, habits });
  const protocols = request.protocols ?? builtIn;
  // Pilot runs have only viewers who watch to the end, so they cannot rank protocols for viewers who jump and leave.
  // If those viewers have no limits, sending by deadline reaches the bound, and only such protocols are considered.
  const following = protocols.filter(
    ({ followsViewers, alternative }) => followsViewers ?? alternative?.followsViewers,
  );
  const unlimited = (limits.clientChannels ?? limits.clientBuffer) === undefined;
  return {
    titles: request.titles.map((title, index) => ({
      ...title,
      video: asSent(title.video),
      requestRate: demand.rates[index] ?? 0,
    })),
    candidates: candidatesOf(demand.realViewers && unlimited && following.length > 0 ? following : protocols),
    limits,
    demand,
    seed,
    timelineStep: timelineSteps && Math.max(demand.duration, 3600) / timelineSteps,
    report: (done, label) => request.onProgress?.(done, label),
  };
}
