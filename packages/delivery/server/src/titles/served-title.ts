import type { Title } from '@rondocast/library';
import { formatBitRate, InputError, type Plan, UnfitError } from '@rondocast/model';
import type { Session } from '@rondocast/wire';
import type { Context } from '../context.js';
import { Dispatcher } from '../deadline/dispatcher.js';
import { tcpCost, wireRate } from '../link/coding.js';
import type { Meter } from '../link/meter.js';
import { Broadcast, type Source } from '../schedule/broadcast.js';
import { unicastPlan } from '../schedule/unicast-plan.js';
import { Emitter } from '../sender/emitter.js';
import { broadcastLoad } from './plan.js';

/** A title that is open: its schedule for those who follow one, and its dispatcher for everyone else. */
export class ServedTitle implements Source {
  readonly title: Title;
  readonly plan: Plan;
  readonly session: Session;
  readonly meter: Meter;
  readonly emitter: Emitter;
  /** For a title that is sent by deadline, it serves only gateways too old to state their wants. */
  readonly broadcast: Broadcast;
  /** Bits a second that it takes whether or not anyone watches. */
  readonly steadyLoad: number;
  readonly #context: Context;
  #dispatcher: Dispatcher | undefined;

  /** Throws `UnfitError` if the link is too thin for it. */
  constructor({ title, plan, session, meter }: Omit<Source, 'emitter'>, context: Context) {
    this.title = title;
    this.plan = plan;
    this.session = session;
    this.meter = meter;
    this.emitter = new Emitter(title, this.session, context, meter);
    this.#context = context;
    if (plan.byDeadline) requireOneStream(title, context);
    this.broadcast = new Broadcast(
      plan.byDeadline ? { ...this, plan: unicastPlan(plan, title) } : this,
      context,
    );
    const rate = wireRate(context.coding, title.layout.peakBitsPerSecond);
    this.steadyLoad = this.broadcast.isAlwaysOn ? broadcastLoad(plan, rate) : 0;
  }

  /** Is made on first use. Throws `InputError` for a live event, whose files are not all there to be booked. */
  get dispatcher(): Dispatcher {
    if (this.title.heading.live)
      throw new InputError(`${this.title.name} is live, and is sent only by its schedule`);
    return (this.#dispatcher ??= new Dispatcher(this, this.#context));
  }

  get isWatched(): boolean {
    return this.broadcast.viewers.size > 0 || (this.#dispatcher?.exchanges.size ?? 0) > 0;
  }

  /** Those who are watching or queued, and of them those in a queue. */
  audience(): { viewers: number; queued: number } {
    const { broadcast } = this;
    let [viewers, queued] = [broadcast.viewers.size, 0];
    for (const viewer of broadcast.viewers.values()) {
      broadcast.accrue(viewer);
      if (!viewer.reception) queued++;
    }
    for (const { gateway } of this.#dispatcher?.exchanges.values() ?? []) viewers += gateway.players.count;
    return { viewers, queued };
  }

  sweep(now: number): void {
    this.broadcast.rebook();
    this.#dispatcher?.sweep(now);
  }

  close(): void {
    this.broadcast.close();
    this.#dispatcher?.close();
    this.emitter.close();
  }
}

/** A player can do with the lightest of a title's picture tracks, so only a link too thin for all of them is refused. */
function requireOneStream({ name, layout, heading }: Title, { budget, coding }: Context): void {
  const { bitsPerSecond } = budget;
  const bytes = heading.tracks.map(() => 0);
  for (const file of layout.files) bytes[file.track] += file.bytes;
  const pictures = bytes.filter((_, track) => !['audio', 'subtitles'].includes(heading.tracks[track].type));
  const needed = (8 * tcpCost(coding, Math.min(...pictures))) / layout.length;
  if (pictures.length === 0 || needed <= bitsPerSecond) return;
  throw new UnfitError(
    `the link carries ${formatBitRate(bitsPerSecond)}, and one stream of ${name} takes ${formatBitRate(needed)}`,
  );
}
