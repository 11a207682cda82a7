import type { Title } from '@rondocast/library';
import type { Json, Plan } from '@rondocast/model';
import { LEAD_SECONDS, MARGIN_SECONDS, type TitleStatus } from '@rondocast/wire';
import type { Meter } from '../link/meter.js';
import type { Terms } from './plan.js';
import type { ServedTitle } from './served-title.js';

/** A title that is listed at once, and opened only when someone asks for it. */
export interface Offer {
  /** The name that gateways ask for. */
  readonly name: string;
  /** Seconds, if known. It is read each time that the title is listed, so it may be a getter. */
  readonly length?: number;
  /** May be called again after the title has been idle. */
  open(): Promise<Title>;
  /** Resolves when opening has become quick. A title with a schedule waits for it, unless someone asks first. */
  readonly ready?: Promise<unknown>;
  /** Hears why the title cannot be served on its terms. Default: that is logged. */
  refused?(error: unknown): void;
  /** A picture to show for it, if it has one. */
  readonly poster?: { read(): Promise<{ bytes: Uint8Array; type: string }> };
}

/** One title in the server's list, open or not. Its counts outlast each opening. */
export interface Listing {
  readonly name: string;
  readonly terms: Terms;
  readonly meter: Meter;
  /** Its session number, if the operator has set them. */
  readonly tsi: number | undefined;
  /** Absent for a title that was added open, and stays so. */
  readonly offer?: Offer;
  /** Absent until a title with a schedule has been opened. */
  plan?: Plan;
  served?: ServedTitle;
  opening?: Promise<ServedTitle>;
  /** As of the last opening. */
  size?: { readonly length: number; readonly bytes: number };
  /** When someone last asked for it or watched it. */
  usedAt: number;
  /** It was removed, and stays until its last viewer is done. */
  draining: boolean;
}

export function lengthOf({ served, size, offer }: Listing): number {
  return served?.title.layout.length ?? size?.length ?? offer?.length ?? 0;
}

function stateOf({ draining, served, plan }: Listing): TitleStatus['state'] {
  if (draining) return 'draining';
  if (served && !served.title.ended) return 'live';
  return served?.broadcast.isAlwaysOn || (served?.title.heading.live && plan?.tune)
    ? 'periodic'
    : 'on-demand';
}

/** A title that is sent by deadline starts as soon as its first segment has come. */
function waitOf({ plan, served }: Listing): number | null {
  if (plan?.byDeadline) return 0;
  const wait = plan?.guarantees.wait;
  return wait === undefined || !served
    ? null
    : LEAD_SECONDS + wait + served.title.layout.longestPart + MARGIN_SECONDS;
}

function sessionOf({ session }: ServedTitle): TitleStatus['session'] {
  const { tsi, group, groups, port, source } = session;
  return { tsi, group, groups, port, source };
}

export function statusOf(listing: Listing, now: number): TitleStatus {
  const { name, terms, plan, served, size, meter } = listing;
  return {
    name,
    protocol: terms.protocol.name,
    options: (plan?.options ?? {}) as Record<string, Json>,
    state: stateOf(listing),
    length: lengthOf(listing),
    bytes: served?.title.layout.bytes ?? size?.bytes ?? 0,
    session: served && sessionOf(served),
    wait: waitOf(listing),
    ...(served?.audience() ?? { viewers: 0, queued: 0 }),
    channelsInUse: served?.emitter.groupsInUse(now) ?? 0,
    ...meter.read(now),
  };
}
