import {
  baselines,
  createService,
  type Demand,
  InputError,
  type Protocol,
  requiredWait,
  type Service,
} from '@rondocast/model';
import { findProtocol } from '@rondocast/registry';
import { countRefusals, simulate, type SimulationResult } from '@rondocast/simulator';
import { randomDemand, withViewingsOf } from '../catalog/demand.js';
import { type CatalogRequest, roomOf } from '../catalog/plan-catalog.js';
import { asSent, shortestSegmentOf, type Title } from '../catalog/title.js';
import { refusedShare, type Traffic } from './loss.js';
import { highestRate } from './search.js';

/** What `findCapacity` needs: the titles, the link and how people watch. */
export interface CapacityRequest extends Pick<CatalogRequest, 'reserve' | 'habits' | 'seed' | 'onProgress'> {
  /** Their request rates only set each title's share of the total, since the search chooses the total. */
  readonly titles: readonly Title[];
  /** Bits a second. */
  readonly link: number;
  /** Without a wait, 60 s is assumed. */
  readonly limits?: CatalogRequest['limits'];
  /** A log of real viewers, whose viewings are drawn at random in place of `habits`. */
  readonly log?: Demand;
  /** Seconds of requests at each rate that is tried. Default: enough for 2,000, and four of the longest title. */
  readonly duration?: number;
  /** Default `deadline`. */
  readonly protocol?: Protocol;
}

/** How many Poisson requests a link carries with 1% refused. */
export interface Capacity {
  /** The highest rate that passed by multicast. The search ends when a rate 3% higher has failed. */
  readonly requestsPerSecond: number;
  /** Even the highest rate that was tried passed, so the link carries at least `requestsPerSecond`. */
  readonly atLeast: boolean;
  /** By plain HTTP on the same `room`, from Erlang's loss formula. */
  readonly unicastRequestsPerSecond: number;
  /** The whole link, in bits a second. */
  readonly link: number;
  /** The bits a second that the link leaves for the media, after its reserve. */
  readonly room: number;
  /** The longest wait, in seconds. */
  readonly wait: number;
  /** A verified run at `requestsPerSecond`. */
  readonly result: SimulationResult;
  /** Assumptions that the user should be told of. */
  readonly notices: readonly string[];
}

const REFUSED_SHARE = 0.01;
/** Each rate is tried on about this many requests, which expects 20 refusals at the answer. */
const REQUESTS = 2000;
/** Viewings that are sampled for the time that plain HTTP holds a stream. */
const SAMPLED_VIEWINGS = 20_000;
/**
 * A few popular titles fit a link under any demand, so the search needs an upper end. It is the rate that gives a
 * run `MOST_REQUESTS` requests, or `MOST_GAIN` times the rate of plain HTTP if that is higher.
 */
const [MOST_REQUESTS, MOST_GAIN] = [20_000, 8];
/** A run lasts at least this many times the longest title. */
const LENGTHS_A_RUN = 4;

/** Searches for the request rate at which a link refuses 1%. Throws `UnfitError` if it cannot carry the titles. */
export function findCapacity(request: CapacityRequest): Capacity {
  const { link, log, habits, seed = 1, protocol = findProtocol('deadline') } = request;
  const room = roomOf(request);
  const total = request.titles.reduce((sum, { requestRate }) => sum + requestRate, 0);
  if (!(total > 0 && total < Infinity)) throw new InputError('some title must have a request rate above 0');
  const notices: string[] = [];
  const wait = requiredWait({ limits: request.limits ?? {}, notify: (notice) => notices.push(notice) });
  const titles = request.titles.map((title) => ({ ...title, video: asSent(title.video) }));
  const longest = titles.reduce((most, { video }) => Math.max(most, video.length), 0);

  const demandAt = (rate: number, duration: number): Demand => {
    const scaled = titles.map((title) => ({ ...title, requestRate: (title.requestRate / total) * rate }));
    const demand = randomDemand(scaled, { seed, duration, habits });
    return log?.realViewers ? withViewingsOf(demand, log, seed) : demand;
  };
  const runAt = (rate: number): [Service, Demand] => {
    const demand = demandAt(
      rate,
      request.duration ?? Math.max(LENGTHS_A_RUN * longest, longest + REQUESTS / rate),
    );
    const planned = titles.map(({ video }, title) => ({
      video,
      requestRate: demand.rates[title],
      realViewers: demand.realViewers,
      shortestSegment: shortestSegmentOf(video),
    }));
    return [createService(protocol, planned, { ...request.limits, wait, link: room }), demand];
  };
  let tries = 0;
  const passes = (rate: number): boolean => {
    const [service, demand] = runAt(rate);
    const warmUp = Math.min(longest, demand.duration / LENGTHS_A_RUN);
    const label = `trying rate ${++tries}`;
    const { viewers, rejected } = countRefusals(service, demand, {
      warmUp,
      enough: 2 * REFUSED_SHARE * rate * demand.duration,
      onProgress: (done) => request.onProgress?.(done, label),
    });
    return rejected <= REFUSED_SHARE * viewers;
  };

  const traffic = trafficOf(titles, demandAt(1 / longest, SAMPLED_VIEWINGS * longest));
  const unicast = highestRate((rate) => refusedShare(traffic, room, rate) <= REFUSED_SHARE, {
    guess: 1 / longest,
    most: 1e6,
    precision: 1e-4,
  });
  const most = Math.max(MOST_GAIN * unicast, MOST_REQUESTS / (LENGTHS_A_RUN * longest));
  const guess = 2 * unicast || 1 / longest;
  const found = highestRate(passes, { guess, most, precision: 0.03 });
  const result = simulate(...runAt(found || guess), {
    seed,
    onProgress: (done) => request.onProgress?.(done, 'verifying'),
  });
  return {
    requestsPerSecond: found,
    atLeast: found >= most,
    unicastRequestsPerSecond: unicast,
    ...{ link, room, wait, result, notices },
  };
}

/** What the viewings of `sample` ask of a link under plain HTTP. Each holds its stream for the media that it plays. */
function trafficOf(titles: readonly Title[], sample: Demand): Traffic[] {
  const counts = titles.map(() => 0);
  for (const { title } of sample.arrivals) counts[title]++;
  const viewings = counts.reduce((a, b) => a + b);
  const costs = baselines(
    sample,
    titles.map(({ video }) => ({ length: video.length, wait: 0 })),
  );
  return titles.map(({ video: { bitsPerSecond } }, title) => ({
    bitsPerSecond,
    share: counts[title] / viewings,
    holdingSeconds: costs[title].unicastSeconds / Math.max(1, counts[title]),
  }));
}
