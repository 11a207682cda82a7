import type { Title } from '@rondocast/library';
import {
  type Clock,
  familyOf,
  formatOneWayUrl,
  httpUrl,
  type ServerStatus,
  type TitleStatus,
  type Unserved,
} from '@rondocast/wire';
import { Alarm } from './alarm.js';
import type { Context } from './context.js';
import { GroupBlock } from './groups.js';
import { Health } from './health.js';
import { Answers } from './http/answers.js';
import { createHandler } from './http/app.js';
import { OpenTitleLimiter, RepairQueue, RequestLimiter } from './http/limits.js';
import { Budget } from './link/budget.js';
import { Cap } from './link/cap.js';
import { codingFor, type LinkCoding } from './link/coding.js';
import { HttpPacer } from './link/http-pacer.js';
import { Meter } from './link/meter.js';
import { openRequestLog } from './request-log.js';
import { Announcer } from './schedule/announcer.js';
import { Audience } from './schedule/audience.js';
import { signingKey } from './schedule/signing-key.js';
import { Sender } from './sender/sender.js';
import { type ServerOptions, type Settings, settingsOf } from './settings.js';
import { Lineup } from './titles/lineup.js';
import { type Offer, statusOf } from './titles/listing.js';
import type { Terms } from './titles/plan.js';

/** While anything is being sent, the schedulers are moved on this often. */
const TICK_SECONDS = 0.05;
const SWEEP_SECONDS = 1;

/** A server that is running. */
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
  /** Stops sending, and ends all connections. */
  close(): Promise<void>;
}

function codingOf({ fec, mtu, key, tls, fdtNamespace, interface: address }: Settings): LinkCoding {
  const layers = { family: familyOf(address), isEncrypted: key !== undefined, hasTls: tls !== undefined };
  return codingFor({ fec, mtu, namespace: fdtNamespace, ...layers });
}

/** Opens what the titles share. If a part cannot be opened, those before it are closed again. */
async function openContext(settings: Settings, clock: Clock, health: Health): Promise<Context> {
  const { platform, log, link, ttl, key, tsi, oneWay, interface: address } = settings;
  const coding = codingOf(settings);
  const cap = new Cap(link);
  const requestLog =
    settings.requestLog === undefined ? undefined : await openRequestLog(settings.requestLog, log, clock);
  const setup = { address, ttl, coding, key, cap: [link, cap.memory] } as const;
  const sender = await Sender.start(setup, platform, clock, health).catch(async (error: unknown) => {
    await requestLog?.close();
    throw error;
  });
  const [budget, pacer] = [new Budget(settings, coding), new HttpPacer(cap, coding, clock)];
  return { clock, log, requestLog, coding, budget, sender, pacer, total: new Meter(), oneWay, tsi, key };
}

async function closeContext({ sender, requestLog }: Context): Promise<void> {
  await sender.close();
  await requestLog?.close();
}

/** Starts a server with no titles. Throws `InputError` for a bad option or a port in use. */
export async function startServer(options: ServerOptions = {}): Promise<Server> {
  const settings = settingsOf(options);
  const { platform, log, host, ttl, tls, repairRate, interface: address } = settings;
  const clock = fromNow(platform.clock);
  const { key, isOld: hasOldKey } = await signingKey(settings.cache);
  const health = new Health(clock, log);
  const context = await openContext(settings, clock, health);
  const { budget, total } = context;
  const listener = await platform
    .listen({ host, port: settings.port, tls }, (request, client) => {
      // A rush of requests keeps timers from firing, and the sender must not run dry until it has passed.
      if (clock.now() > tickAt + TICK_SECONDS) tick();
      return handle(request, client);
    })
    .catch(async (error: unknown) => {
      await closeContext(context);
      throw error;
    });

  const { port } = listener;
  const groups = new GroupBlock({ address, port, group: settings.group, hasOldKey });
  const alarm = new Alarm(clock);
  const wake = (): void => {
    budget.link.advance(clock.now());
    alarm.ring(clock.now() + TICK_SECONDS);
  };
  const lineup = new Lineup(groups, context, wake);
  const announcer = new Announcer(key, groups.announcements, context);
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
    health,
    probes: { to: groups.probes, address, ttl },
    token: settings.token,
    status,
    wake,
  });

  let [tickAt, sweepAt] = [0, 0];
  function tick(): number {
    const now = clock.now();
    budget.link.advance(now);
    void lineup.tick();
    announcer.tick(lineup.announced);
    audience.tick();
    if (now >= sweepAt) {
      sweepAt = now + SWEEP_SECONDS;
      audience.sweep(now);
      lineup.sweep(now);
      requests.sweep(now);
    }
    const wait = { sending: TICK_SECONDS, open: SWEEP_SECONDS, none: Infinity }[lineup.activity];
    tickAt = now + wait;
    return wait;
  }
  void alarm.repeat(tick, stop.signal);
  void context.pacer.run(stop.signal);
  health.watch(platform, address, stop.signal);
  if (settings.key !== undefined && !tls) {
    const message =
      'Multicast is encrypted, but its key and some media go by plain HTTP. Give --tls-cert and --tls-key, or put a TLS proxy in front.';
    log({ level: 'warn', event: 'no-tls', message });
  }

  return {
    url: httpUrl(host, port, address, tls ? 'https' : 'http'),
    oneWayUrl: formatOneWayUrl({ ...groups.announcements, key }),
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
      await closeContext(context);
    },
  };
}

/** The same clock, with its time 0 at this moment, as the link's slots need. */
function fromNow(clock: Clock): Clock {
  const origin = clock.now();
  return { now: () => clock.now() - origin, sleep: (seconds, signal) => clock.sleep(seconds, signal) };
}
