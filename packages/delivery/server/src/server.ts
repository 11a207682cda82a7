import type { Title } from '@rondocast/library';
import {
  type Clock,
  formatOneWayUrl,
  httpUrl,
  messageOf,
  type ServerStatus,
  type TitleStatus,
  type Unserved,
} from '@rondocast/wire';
import { Alarm } from './alarm.js';
import type { Context } from './context.js';
import { Answers } from './http/answers.js';
import { createHandler } from './http/app.js';
import { OpenTitleLimiter, RepairQueue, RequestLimiter } from './http/limits.js';
import { Budget } from './link/budget.js';
import { BufferPool } from './link/buffer-pool.js';
import { codingFor } from './link/coding.js';
import { Meter } from './link/meter.js';
import { Pacer } from './link/pacer.js';
import { openRequestLog } from './request-log.js';
import { Announcer, signingKey } from './schedule/announcer.js';
import { Audience } from './schedule/audience.js';
import { defaultGroup, type ServerOptions, type Settings, settingsOf } from './settings.js';
import { Lineup } from './titles/lineup.js';
import { type Offer, statusOf } from './titles/listing.js';
import type { Terms } from './titles/plan.js';

/** While anything is being sent, the schedulers are moved on this often. An idle server has no timers. */
const TICK_SECONDS = 0.05;
const SWEEP_SECONDS = 1;
const COMPLAINT_SECONDS = 60;

export interface Server {
  /** For `rondo watch`. */
  readonly url: string;
  /** For `rondo watch` on a one-way link. It reaches the titles whose state is `periodic`. */
  readonly oneWayUrl: string;
  /** The address of the interface that multicast leaves by. */
  readonly interface: string;
  /** Aborted when the server closes. */
  readonly signal: AbortSignal;
  /** Puts a title on the air. Throws `InputError` for bad terms, and `UnfitError` for limits it cannot meet. */
  add(title: Title, terms: Terms): TitleStatus;
  /**
   * Lists a title at once, and opens it when someone asks for it. It is closed again when it has been idle, so a
   * large library costs little memory. A title with a schedule is opened once it is ready, and stays open.
   * If the title is at hand, `opened` saves the first opening, and this throws as `add` does.
   */
  offer(offer: Offer, terms: Terms, opened?: Title): void;
  /** Replaces the list of media files that `/status` names as not served. */
  reportUnserved(unserved: readonly Unserved[]): void;
  /** Takes no more requests for a title. Those who are watching go on. Returns whether it was there. */
  remove(name: string): boolean;
  /** What `GET /status` answers. */
  status(): ServerStatus;
  close(): Promise<void>;
}

function sendComplaints({ log, platform: { clock } }: Settings): (error: Error) => void {
  let quietUntil = -Infinity;
  return (error) => {
    if (clock.now() < quietUntil) return;
    quietUntil = clock.now() + COMPLAINT_SECONDS;
    log({
      level: 'error',
      event: 'send-failed',
      message: `Multicast is not being sent: ${messageOf(error)}`,
    });
  };
}

/** Starts a server with no titles. Throws `InputError` for a bad option or a port in use. */
export async function startServer(options: ServerOptions = {}): Promise<Server> {
  const settings = settingsOf(options);
  const { platform, log, host, ttl, repairRate, oneWay, interface: address } = settings;
  const clock = fromNow(platform.clock);
  const coding = { ...codingFor(settings.fec, settings.mtu), namespace: settings.fdtNamespace };
  const key = await signingKey(settings.cache);
  const requestLog =
    settings.requestLog === undefined ? undefined : await openRequestLog(settings.requestLog, log, clock);
  const outlet = await platform.openOutlet({ address, ttl, onError: sendComplaints(settings) });
  const listener = await platform
    .listen({ host, port: settings.port }, (request, client) => {
      // A rush of requests keeps timers from firing, and packets must not wait for it to pass.
      pacer.flush(clock.now());
      return handle(request, client);
    })
    .catch(async (error: unknown) => {
      outlet.close();
      await requestLog?.close();
      throw error;
    });

  const { port } = listener;
  const base = { group: settings.group ?? defaultGroup(address, port), port };
  const pacer = new Pacer(outlet, settings.link);
  const budget = new Budget(settings, coding);
  const total = new Meter();
  const context: Context = {
    clock,
    log,
    requestLog,
    coding,
    budget,
    pacer,
    buffers: new BufferPool(),
    total,
    oneWay,
  };
  const alarm = new Alarm(clock);
  const wake = (): void => {
    budget.link.advance(clock.now());
    alarm.ring(clock.now() + TICK_SECONDS);
  };
  const lineup = new Lineup(base, context, wake);
  const announcer = new Announcer(key, base, context);
  const audience = new Audience(context);
  const requests = new RequestLimiter(settings.clientRequestRate);
  const stop = new AbortController();
  let unserved: readonly Unserved[] = [];

  function status(): ServerStatus {
    const now = clock.now();
    const titles = lineup.all.map((listing) => statusOf(listing, now));
    const sum = (key: 'viewers' | 'queued' | 'channelsInUse'): number =>
      titles.reduce((count, title) => count + title[key], 0);
    const present = { viewers: sum('viewers'), queued: sum('queued'), channelsInUse: sum('channelsInUse') };
    return {
      format: 'rondo.status/1',
      uptime: now,
      linkBitsPerSecond: budget.isCapped ? settings.link : null,
      total: { ...present, ...total.read(now) },
      titles,
      unserved,
    };
  }

  const handle = createHandler({
    context,
    answers: new Answers(context),
    lineup,
    audience,
    requests,
    openTitles: new OpenTitleLimiter(settings.clientViewers),
    repairs: new RepairQueue(repairRate, clock),
    token: settings.token,
    status,
    wake,
  });

  let sweepAt = 0;
  function tick(): number {
    const now = clock.now();
    budget.link.advance(now);
    lineup.tick();
    announcer.tick(lineup.announced);
    audience.tick();
    if (now >= sweepAt) {
      sweepAt = now + SWEEP_SECONDS;
      audience.sweep(now);
      lineup.sweep(now);
      requests.sweep(now);
    }
    return { sending: TICK_SECONDS, open: SWEEP_SECONDS, none: Infinity }[lineup.activity];
  }
  void alarm.repeat(tick, stop.signal);
  void pacer.run(clock, stop.signal);

  return {
    url: httpUrl(host, port, address),
    oneWayUrl: formatOneWayUrl({ ...base, key }),
    interface: address,
    signal: stop.signal,
    add: (title, terms) => lineup.add(title, terms),
    offer: (offer, terms, opened) => lineup.offer(offer, terms, opened),
    reportUnserved: (list) => void (unserved = list),
    remove: (name) => lineup.remove(name),
    status,
    async close() {
      if (stop.signal.aborted) return;
      stop.abort();
      await listener.close();
      lineup.close();
      outlet.close();
      await requestLog?.close();
    },
  };
}

/** The same clock, with its time 0 at this moment, as the link's slots need. */
function fromNow(clock: Clock): Clock {
  const origin = clock.now();
  return { now: () => clock.now() - origin, sleep: (seconds, signal) => clock.sleep(seconds, signal) };
}
