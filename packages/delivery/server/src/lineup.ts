import { randomInt } from 'node:crypto';
import { formatBits, formatDuration, InputError, type Json, UnfitError } from '@rondocast/model';
import {
  addressAfter,
  type Destination,
  GROUPS_PER_TITLE,
  LEAD_SECONDS,
  MARGIN_SECONDS,
  messageOf,
  type TitleStatus,
} from '@rondocast/wire';
import { ANNOUNCEMENT_BITS_PER_SECOND } from './air/announcer.js';
import { wireRate } from './air/coding.js';
import { permanentBooking } from './air/link.js';
import { broadcastLoad, planTitle, type Terms } from './air/offer.js';
import { Station, type StationContext } from './air/station.js';
import type { Title } from '@rondocast/library';

/** Block 0 of the server's groups is for announcements. Titles past this many share blocks. */
const BLOCKS = 255;

export function statusOf(station: Station, now: number): TitleStatus {
  const { title, plan, meter, emitter, viewers } = station;
  const { length, bytes, longestPart } = title.layout;
  let queued = 0;
  for (const viewer of viewers.values()) {
    station.accrue(viewer);
    if (!viewer.reception) queued++;
  }
  const { wait = Infinity } = plan.guarantees;
  return {
    name: title.name,
    protocol: plan.protocol.name,
    options: plan.options as Record<string, Json>,
    state: station.draining ? 'draining' : !title.ended ? 'live' : plan.tune ? 'periodic' : 'on-demand',
    length,
    bytes,
    wait: wait < Infinity ? LEAD_SECONDS + wait + longestPart + MARGIN_SECONDS : null,
    viewers: viewers.size,
    queued,
    channelsInUse: emitter.channelsInUse(now),
    ...meter.read(now),
  };
}

/** The titles that a server has on the air. */
export class Lineup {
  readonly #blocks = new Map<Station, number>();
  readonly #base: Destination;
  readonly #context: StationContext;

  constructor(base: Destination, context: StationContext) {
    this.#base = base;
    this.#context = context;
  }

  get all(): Station[] {
    return [...this.#blocks.keys()];
  }

  get offered(): Station[] {
    return this.all.filter(({ draining }) => !draining);
  }

  /** Those that a gateway can receive without asking. */
  get announced(): Station[] {
    return this.offered.filter(({ plan, title }) => plan.tune && !title.heading.live);
  }

  find(name: string): Station | undefined {
    return this.offered.find(({ title }) => title.name === name);
  }

  add(title: Title, terms: Terms): TitleStatus {
    const { name } = title;
    const { coding, link, clock, log } = this.#context;
    if (this.all.some((station) => station.title === title)) {
      throw new InputError(`${name} is still on the air. Open it again to add it again`);
    }
    if (this.find(name)) throw new InputError(`there is already a title named "${name}"`);
    if (/^\.{0,2}$/.test(name)) throw new InputError(`a title cannot be named "${name}"`);
    const room = link?.room ?? Infinity;
    let plan = planTitle(title, terms, coding, room);
    if (link && plan.tune) {
      const announcing = this.announced.length === 0 ? ANNOUNCEMENT_BITS_PER_SECOND : 0;
      if (announcing > 0) plan = planTitle(title, terms, coding, Math.max(0, room - announcing));
      const load = broadcastLoad(plan, wireRate(coding, title.layout.peakBitsPerSecond));
      if (link.overfullUntil(title, permanentBooking(load + announcing), clock.now()) !== undefined) {
        throw new UnfitError(`the link has no room to broadcast ${name} until some viewers are done`);
      }
      link.hold(title, permanentBooking(load));
    }
    const taken = new Set(this.#blocks.values());
    let block = 0;
    while (taken.has(block)) block++;
    const group = addressAfter(this.#base.group, (1 + (block % BLOCKS)) * GROUPS_PER_TITLE);
    const session = { tsi: randomInt(2 ** 32), group, port: this.#base.port };
    const station = new Station(title, plan, session, this.#context);
    this.#blocks.set(station, block);
    this.#bookAnnouncements();

    const status = statusOf(station, clock.now());
    for (const message of plan.notices) log({ level: 'info', event: 'title-notice', title: name, message });
    const size = title.ended ? `${formatDuration(status.length)}, ${formatBits(8 * status.bytes)}` : 'live';
    const wait =
      status.wait === null ? 'requests may queue' : `viewers wait at most ${formatDuration(status.wait)}`;
    const message = `Serving ${name} (${size}) with ${status.protocol} from group ${group}; ${wait}.`;
    log({ level: 'info', event: 'title-added', title: name, message });
    return status;
  }

  remove(name: string): boolean {
    const station = this.find(name);
    if (!station) return false;
    station.draining = true;
    this.#bookAnnouncements();
    const message = `${name} is withdrawn. It stays on the air for ${station.viewers.size} viewer(s).`;
    this.#context.log({ level: 'info', event: 'title-removed', title: name, message });
    return true;
  }

  tick(): void {
    for (const station of this.#blocks.keys()) {
      try {
        if (station.draining && station.viewers.size === 0) this.#close(station);
        else station.tick();
      } catch (error) {
        // A fault in one protocol must not take the other titles down.
        const { name } = station.title;
        const message = `${name} is off the air: ${messageOf(error)}`;
        this.#context.log({ level: 'error', event: 'title-failed', title: name, message });
        this.#close(station);
      }
    }
  }

  close(): void {
    for (const station of this.all) this.#close(station);
  }

  #close(station: Station): void {
    station.close();
    this.#blocks.delete(station);
  }

  #bookAnnouncements(): void {
    this.#context.link?.hold(
      this,
      permanentBooking(this.announced.length > 0 ? ANNOUNCEMENT_BITS_PER_SECOND : 0),
    );
  }
}
