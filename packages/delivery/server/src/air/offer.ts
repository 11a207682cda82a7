import type { Coding } from '@rondocast/flute';
import {
  constantRateVideo,
  createPlan,
  formatBitRate,
  InputError,
  type Limits,
  type Plan,
  type Protocol,
  UnfitError,
} from '@rondocast/model';
import { LiveTitle, type Title } from '@rondocast/library';
import { shortestSegment, type WireRate, wireRate } from './coding.js';
import { forecast } from './forecast.js';
import { Booking } from './link.js';

/** How one title is served. */
export interface Terms {
  readonly protocol: Protocol;
  /** Values, or text with units. Those left out are chosen by the protocol. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** For this title alone. The server's `link` is the limit that titles share. */
  readonly limits?: Limits;
  /** Expected requests a second. */
  readonly requestRate?: number;
}

/** Plans a title so that it could run alone in `room` bits a second. Throws `InputError` or `UnfitError`. */
export function planTitle(title: Title, terms: Terms, coding: Required<Coding>, room: number): Plan {
  const { protocol, options, limits = {}, requestRate } = terms;
  const { layout } = title;
  if (protocol.changesPlaySpeed) {
    throw new InputError(`${protocol.name} changes the speed of play, which ordinary players cannot do`);
  }
  const live = title instanceof LiveTitle;
  if (live && !protocol.live) throw new InputError(`${protocol.name} cannot serve a live event`);
  const bitsPerSecond = (8 * layout.bytes) / layout.length;
  const video = live ? constantRateVideo(title.forecast, bitsPerSecond) : layout.toVideo();
  const request = { video, options, requestRate, shortestSegment: shortestSegment(coding, bitsPerSecond) };
  const plan = createPlan(protocol, { ...request, limits });
  if (room === Infinity) return plan;

  const rate = wireRate(coding, layout.peakBitsPerSecond);
  const each = rate.perChannel + rate.perGroup;
  const { ceiling, lone } = loadsOf(plan, rate);
  if (ceiling <= room) return plan;
  try {
    if (room < each) throw new UnfitError('that is less than one stream');
    const maxChannels = Math.min(room / each, limits.maxChannels ?? Infinity);
    const capped = createPlan(protocol, { ...request, limits: { ...limits, maxChannels } });
    if (loadsOf(capped, rate).ceiling > room + 1) throw new UnfitError(`${protocol.name} needs more`);
    return capped;
  } catch (error) {
    if (!(error instanceof UnfitError)) throw error;
    // It can serve a few viewers at least, and the rest will be refused.
    if (lone <= room) return plan;
    const cost = `a channel of ${title.name} takes up to ${formatBitRate(each)}`;
    throw new UnfitError(`the link has ${formatBitRate(room)} for multicast and ${cost}: ${error.message}`);
  }
}

/** What a periodic plan sends all the time, in bits a second. */
export function broadcastLoad(plan: Plan, { perChannel, perGroup }: WireRate): number {
  const listened = plan.tune?.(0).listens.reduce((most, { channel }) => Math.max(most, channel + 1), 0) ?? 0;
  const { maxChannels = listened } = plan.guarantees;
  return maxChannels * perChannel + Math.max(listened, maxChannels) * perGroup;
}

/** Bits a second: what the plan may book, and what it sends at most for a single viewer. */
function loadsOf(plan: Plan, rate: WireRate): { ceiling: number; lone: number } {
  if (plan.tune) return { ceiling: broadcastLoad(plan, rate), lone: Infinity };
  const { maxChannels, clientChannels } = plan.guarantees;
  const alone = plan.protocol.live ? undefined : forecast(plan, [0]);
  const listened = new Set(alone?.reception?.listens.map(({ channel }) => channel)).size || 2;
  // Where nothing bounds the whole title, requests are held to the link one at a time.
  const ceiling = (maxChannels ?? clientChannels ?? listened) * (rate.perChannel + rate.perGroup);
  return { ceiling, lone: alone ? new Booking(alone.claims, rate, maxChannels).peak : Infinity };
}
