import { formatOneWayUrl, httpUrl, messageOf, type ServerStatus, type TitleStatus } from '@rondocast/wire';
import { Announcer, signingKey } from './air/announcer.js';
import { BufferPool } from './air/buffer-pool.js';
import { codingFor } from './air/coding.js';
import { Link } from './air/link.js';
import { Meter } from './air/meter.js';
import type { Terms } from './air/offer.js';
import { Pacer } from './air/pacer.js';
import { Audience } from './audience.js';
import { createHandler } from './http/app.js';
import { RepairQueue, RequestLimiter } from './http/limits.js';
import { Lineup, statusOf } from './lineup.js';
import { openRequestLog } from './request-log.js';
import { defaultGroup, type ServerOptions, type Settings, settingsOf } from './settings.js';
import type { Title } from '@rondocast/library';

const TICK_SECONDS = 0.05;
const SWEEP_SECONDS = 2;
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
  const { platform, log, host, ttl, repairRate, interface: address } = settings;
  const { clock } = platform;
  const coding = { ...codingFor(settings.fec, settings.mtu), namespace: settings.fdtNamespace };
  const key = await signingKey(settings.cache);
  const requestLog =
    settings.requestLog === undefined ? undefined : await openRequestLog(settings.requestLog, log);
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
  const link = settings.link < Infinity ? new Link(settings.link - repairRate) : undefined;
  const pacer = new Pacer(outlet, settings.link - repairRate);
  const context = { clock, log, coding, pacer, link, buffers: new BufferPool(), total: new Meter() };
  const lineup = new Lineup(base, context);
  const announcer = new Announcer(key, base, context);
  const audience = new Audience(clock, settings.clientViewers);
  const requests = new RequestLimiter(settings.clientRequestRate);
  const startedAt = clock.now();
  const stop = new AbortController();

  function status(): ServerStatus {
    const now = clock.now();
    const titles = lineup.all.map((station) => statusOf(station, now));
    const sum = (key: 'viewers' | 'queued' | 'channelsInUse'): number =>
      titles.reduce((total, title) => total + title[key], 0);
    const present = { viewers: sum('viewers'), queued: sum('queued'), channelsInUse: sum('channelsInUse') };
    const total = { ...present, ...context.total.read(now) };
    const linkBitsPerSecond = link ? settings.link : null;
    return { format: 'rondo.status/1', uptime: now - startedAt, linkBitsPerSecond, total, titles };
  }

  const repairs = new RepairQueue(repairRate, clock);
  const onRequest = (title: string): void => requestLog?.write(title);
  const handle = createHandler({
    ...settings,
    lineup,
    audience,
    requests,
    repairs,
    clock,
    status,
    onRequest,
  });

  async function run(): Promise<void> {
    for (let sweepAt = 0; !stop.signal.aborted; await clock.sleep(TICK_SECONDS)) {
      lineup.tick();
      announcer.tick(lineup.announced);
      audience.tick();
      if (clock.now() < sweepAt) continue;
      sweepAt = clock.now() + SWEEP_SECONDS;
      audience.sweep();
      requests.sweep(clock.now());
      for (const station of lineup.all) station.rebook();
    }
  }
  void run();
  void pacer.run(clock, stop.signal);

  return {
    url: httpUrl(host, port, address),
    oneWayUrl: formatOneWayUrl({ ...base, key }),
    interface: address,
    signal: stop.signal,
    add: (title, terms) => lineup.add(title, terms),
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
