import { LiveTitle, type Title } from '@rondocast/library';
import {
  constantRateVideo,
  createPlan,
  formatBitRate,
  InputError,
  type Limits,
  NO_OUTPUT,
  type Plan,
  type Protocol,
  type Reception,
  UnfitError,
  unlessUnfit,
} from '@rondocast/model';
import { type LinkCoding, shortestSegment, type WireRate, wireRate } from '../link/coding.js';
import { ListenedChannels } from '../schedule/load.js';

/** How one title is served. */
export interface Terms {
  /** Decides what is sent when. */
  readonly protocol: Protocol;
  /** Values, or text with units. Those left out are chosen by the protocol. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** For this title alone. The server's `link` is the limit that titles share. */
  readonly limits?: Limits;
  /** Expected requests a second. */
  readonly requestRate?: number;
}

/** A schedule that sets no bound on its channels is given groups for this many. Higher channels share them. */
const UNBOUNDED_CHANNELS = 60;

/** Stands in for a title that has not been opened. A plan by deadline does not depend on the video. */
const ANY_FILM = constantRateVideo(7200);

/**
 * The plan if the terms ask for sending by deadline, which has no schedule and needs nothing of the title. A cap on
 * the title's own channels asks for a schedule where the protocol has one, since only that can keep to it.
 */
export function planByDeadline({ protocol, options, limits = {} }: Terms): Plan | undefined {
  const realViewers = limits.maxChannels === undefined && protocol.alternative !== undefined;
  if (!realViewers && !protocol.followsViewers) return undefined;
  const { wait, clientChannels, clientBuffer } = limits;
  const request = { video: ANY_FILM, options, realViewers, limits: { wait, clientChannels, clientBuffer } };
  const plan = unlessUnfit(() => createPlan(protocol, request));
  return plan?.byDeadline ? plan : undefined;
}

/** Plans a title's schedule so that it could run alone in `room` bits a second. Throws `InputError` or `UnfitError`. */
export function planSchedule(title: Title, terms: Terms, coding: LinkCoding, room: number): Plan {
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

/** The channels that a viewer of a periodic plan listens to, counted from channel 0. */
function listenedChannels(plan: Plan): number {
  return plan.tune?.(0).listens.reduce((most, { channel }) => Math.max(most, channel + 1), 0) ?? 0;
}

/** How many multicast groups a title needs: one for each track that is sent by deadline, and one for each channel. */
export function groupsNeeded(title: Title, plan: Plan): number {
  const { tracks } = title.heading;
  if (plan.byDeadline) return tracks.length;
  const { maxChannels = plan.tune ? 0 : UNBOUNDED_CHANNELS } = plan.guarantees;
  return tracks.length + Math.max(Math.ceil(maxChannels), listenedChannels(plan));
}

/** What a periodic plan sends all the time, in bits a second. */
export function broadcastLoad(plan: Plan, { perChannel, perGroup }: WireRate): number {
  const listened = listenedChannels(plan);
  const { maxChannels = listened } = plan.guarantees;
  return maxChannels * perChannel + Math.max(listened, maxChannels) * perGroup;
}

/** Bits a second: what the plan may reserve, and what it reserves at most for a single viewer. */
function loadsOf(plan: Plan, rate: WireRate): { ceiling: number; lone: number } {
  if (plan.tune) return { ceiling: broadcastLoad(plan, rate), lone: Infinity };
  const { maxChannels, clientChannels } = plan.guarantees;
  const reception = plan.protocol.live ? undefined : firstReception(plan);
  const listened = new Set(reception?.listens.map(({ channel }) => channel)).size || 2;
  // Where nothing bounds the whole title, requests are held to the link one at a time.
  const ceiling = (maxChannels ?? clientChannels ?? listened) * (rate.perChannel + rate.perGroup);
  if (!reception) return { ceiling, lone: Infinity };
  const channels = new ListenedChannels(plan);
  channels.add(reception, 0);
  return { ceiling, lone: channels.loads(0, rate).reduce((most, load) => Math.max(most, load), 0) };
}

/** What the plan tells a viewer who is alone. */
function firstReception(plan: Plan): Reception | undefined {
  let first: Reception | undefined;
  const admit = (_: number, reception: Reception): void => void (first = reception);
  const scheduler = plan.createScheduler({ ...NO_OUTPUT, admit });
  scheduler.request({ viewer: 0, title: 0, time: 0 });
  scheduler.advance((plan.guarantees.wait ?? 0) + 1);
  return first;
}
