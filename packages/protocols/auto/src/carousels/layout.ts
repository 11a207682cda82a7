import { TIME_TOLERANCE } from '@rondocast/model';
import type { Needs } from '../needs.js';

/** A stretch of the media that goes round on a slow channel of its own. A viewer listens for one cycle. */
export interface Lane {
  readonly from: number;
  readonly to: number;
  /** Seconds. The viewer's cycle ends just as `from` is played. */
  readonly cycle: number;
}

export interface CarouselLayout {
  readonly lanes: readonly Lane[];
  /** Seconds from the first listen to the start of play. */
  readonly lead: number;
  /** Requests within this many seconds share a reception. With `lead` it makes up the wait. */
  readonly tick: number;
  /** The sum of the lanes' speeds. */
  readonly channels: number;
}

/** Each lane is a multicast group, so more than the usual number are used only to fit a tight cap. */
const USUAL_LANES = 96;
/** A floor on segments means a real network, where each group also costs headers and parity. */
const USUAL_LANES_ON_AIR = 24;
const MOST_LANES = 2048;
const LANES_A_CHANNEL = [1, 2, 3, 4, 6, 8, 12, 16, 32, 64, 128, 256];
const TICKS_A_WAIT = 64;
const ROUNDING = TIME_TOLERANCE / 100;

export const speedOfLane = ({ from, to, cycle }: Lane): number => (to - from) / cycle;

/** The cheapest lanes of a usual number, or else the fewest that fit the cap, or nothing. */
export function layOutCarousels(needs: Needs): CarouselLayout | undefined {
  const { clientChannels, maxChannels } = needs;
  const usualLanes = needs.shortestSegment > 0 ? USUAL_LANES_ON_AIR : USUAL_LANES;
  for (const tick of [needs.wait / TICKS_A_WAIT, 0]) {
    let best: CarouselLayout | undefined;
    for (const density of LANES_A_CHANNEL) {
      // A speed that divides the viewer's limit leaves none of it unused.
      const speed =
        clientChannels < Infinity ? clientChannels / Math.ceil(clientChannels * density) : 1 / density;
      const lanes = withinBuffer(needs, needs.wait - tick, speed);
      if (!lanes) continue;
      if (best && lanes.length > usualLanes) break;
      const channels = lanes.reduce((sum, lane) => sum + speedOfLane(lane), 0);
      if (channels > maxChannels + ROUNDING || (best && channels >= best.channels - ROUNDING)) continue;
      best = { lanes, lead: needs.wait - tick, tick, channels };
    }
    if (best) return best;
  }
  return undefined;
}

/** Shortens the longest cycles until the viewer's buffer is enough. */
function withinBuffer(needs: Needs, lead: number, speed: number): Lane[] | undefined {
  const { length, clientBuffer } = needs;
  const fits = (lanes: readonly Lane[]): boolean => peakBuffer(lanes) <= clientBuffer + ROUNDING;
  const free = cut(needs, lead, speed, Infinity);
  if (!free || fits(free)) return free;
  let best: Lane[] | undefined;
  // Slow lanes are half received on average, so the longest cycle comes to about twice the buffer.
  let [low, high] = [clientBuffer / 2, Math.min(length + lead, 3.5 * clientBuffer)];
  for (let round = 0; round < 16; round++) {
    const middle = (low + high) / 2;
    const lanes = cut(needs, lead, speed, middle);
    if (lanes && !fits(lanes)) high = middle;
    else [best, low] = [lanes, middle];
  }
  return best;
}

/** Gives each lane in turn the longest cycle that the viewer has room to listen to. */
function cut(needs: Needs, lead: number, speed: number, longestCycle: number): Lane[] | undefined {
  const { length, opening, clientChannels, shortestSegment } = needs;
  const lanes: Lane[] = [];
  // The viewer is done with the lanes before `oldest` by `opens`, and those after take `load`.
  let [oldest, opens, load] = [0, -lead, opening > 0 ? 1 : 0];
  for (let from = opening; from < length;) {
    const cycle = Math.min(from - opens, longestCycle);
    if (cycle <= TIME_TOLERANCE || lanes.length === MOST_LANES) return undefined;
    const fastest = opening > 0 && oldest === 0 ? Math.min(speed, clientChannels - 1) : speed;
    const end = from + Math.max(shortestSegment, fastest * cycle);
    const lane = { from, to: end > length - ROUNDING ? length : end, cycle };
    if (load + speedOfLane(lane) <= clientChannels + ROUNDING) {
      lanes.push(lane);
      load += speedOfLane(lane);
      from = lane.to;
    } else if (oldest < lanes.length) {
      opens = lanes[oldest].from;
      // The opening ends together with the first lane.
      if (oldest === 0 && opening > 0) load -= 1;
      load -= speedOfLane(lanes[oldest++]);
    } else return undefined;
  }
  return lanes;
}

/** The most media that a viewer holds. It peaks as play starts or as a lane is completed. */
export function peakBuffer(lanes: readonly Lane[]): number {
  let peak = 0;
  // Over the lanes that are being received: their speeds, and each speed times the time it was joined.
  let [joined, speeds, moments] = [0, 0, 0];
  const joinTime = (lane: Lane): number => lane.from - lane.cycle;
  for (const lane of lanes) {
    for (; joined < lanes.length && joinTime(lanes[joined]) < lane.from; joined++) {
      speeds += speedOfLane(lanes[joined]);
      moments += speedOfLane(lanes[joined]) * joinTime(lanes[joined]);
    }
    peak = Math.max(peak, speeds * lane.from - moments);
    speeds -= speedOfLane(lane);
    moments -= speedOfLane(lane) * joinTime(lane);
  }
  return peak;
}

/** The mean bandwidth under Poisson requests: a lane runs when anyone has asked within a cycle. */
export function carouselChannels({ lanes }: CarouselLayout, requestRate: number): number {
  return lanes.reduce((sum, lane) => sum - speedOfLane(lane) * Math.expm1(-requestRate * lane.cycle), 0);
}
