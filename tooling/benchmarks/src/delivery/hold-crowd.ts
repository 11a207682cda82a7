// Holds a crowd of gateways against a server, and prints what was seen. Takes a folder with plan.json, and their number.
import { Agent } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { demandAt } from '@rondocast/model';
import {
  Layout,
  type Manifest,
  offsetOf,
  type ServerStatus,
  systemPlatform,
  trackGroup,
} from '@rondocast/wire';
import { withHabits } from '@rondocast/workload';
import { type Counts, type Film, MockGateway, now } from './mock-gateway.js';
import { capture, megabytes, processorSeconds, serve, SERVER } from './observe.js';

export interface Sample extends Counts {
  readonly seconds: number;
  readonly viewers: number;
  readonly megabytes: number;
  /** Of the thread that answers HTTP. */
  readonly processorSeconds: number;
}

export interface Held {
  /** Of the crowd alone, and then with a flood of other requests beside it. */
  readonly calm: Sample[];
  readonly flooded: Sample[];
  readonly lateObjects: number;
  /** The longest time without a packet on one channel of the broadcast, by a capture. */
  readonly longestGap: number;
}

const SECONDS = { ramp: 60, calm: 120, flooded: 60, sample: 10 };
const GATEWAYS_PER_ADDRESS = 20;
/** More than any place in the crowd gets through. */
const VIEWINGS_EACH = 8;
/** Clients that ask for the metrics, which are dear to work out, as fast as they are answered. */
const FLOODERS = 4;

const [folder, crowd] = [process.argv[2], Number(process.argv[3])];
const get = async <Body>(path: string): Promise<Body> =>
  (await (await fetch(`${SERVER}/${path}`)).json()) as Body;
const pid = await serve(join(folder, 'plan.json'), '--cache', join(folder, 'cache'));
const { id, parts } = await get<Manifest>('titles/film');
await get('titles/broadcast');
const [filmSession, broadcastSession] = (await get<ServerStatus>('status')).titles.flatMap(
  ({ session }) => session ?? [],
);

const layout = new Layout(parts);
const film: Film = { id, segmentSeconds: layout.longestPart, heardAt: new Float64Array(parts.length) };
const group = { group: trackGroup(filmSession, 0), port: filmSession.port };
await systemPlatform.join({ ...group, address: '127.0.0.1', bufferBytes: 2 ** 24 }, (datagram) => {
  const offset = offsetOf(datagram);
  if (offset !== undefined) film.heardAt[layout.filesIn(offset, offset + 1)[0].index] = now();
});

const starts = demandAt(new Array<number>(crowd * VIEWINGS_EACH).fill(0));
const viewings = [...withHabits(starts, { habits: 'typical', lengths: [layout.length], seed: 1 }).arrivals];
const counts: Counts = { requests: 0, failures: 0 };

// The gateways at one address share its connections, so that the crowd stays within common limits on open files.
const agents = Array.from(
  { length: Math.ceil(crowd / GATEWAYS_PER_ADDRESS) },
  (_, host) =>
    new Agent({
      keepAlive: true,
      maxFreeSockets: 4,
      timeout: 30_000,
      localAddress: `127.1.${host >> 7}.${(host & 127) + 1}`,
    }),
);

/** Keeps one place in the crowd filled: a viewer who leaves is replaced at once. */
async function fill(place: number): Promise<void> {
  const host = Math.floor(place / GATEWAYS_PER_ADDRESS);
  await sleep((1000 * SECONDS.ramp * place) / crowd);
  for (let viewing = viewings.pop(); viewing; viewing = viewings.pop()) {
    const gateway = new MockGateway(film, agents[host], counts);
    let [time, position]: [number, number | undefined] = [0, viewing.from ?? 0];
    for (const action of viewing.actions ?? []) {
      if (position !== undefined) await gateway.play(position, action.time - time);
      else await gateway.rest().then(() => sleep(1000 * (action.time - time)));
      [time, position] = [action.time, action.kind === 'play' ? action.position : undefined];
    }
    if (position !== undefined) await gateway.play(position, layout.length - position);
    await gateway.rest();
  }
}

async function sample(seconds: number): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (let taken = 0; taken <= seconds / SECONDS.sample; taken++) {
    if (taken > 0) await sleep(1000 * SECONDS.sample);
    const { viewers } = (await get<ServerStatus>('status')).total;
    const usage = { megabytes: megabytes(pid, 'VmRSS'), processorSeconds: processorSeconds(pid, pid) };
    samples.push({ ...counts, ...usage, viewers, seconds: now() });
  }
  return samples;
}

const stop = await capture(join(folder, 'broadcast.pcap'), `dst host ${broadcastSession.group}`);
for (let place = 0; place < crowd; place++) void fill(place);
await sleep(1000 * SECONDS.ramp);
const calm = await sample(SECONDS.calm);
const floodEnd = now() + SECONDS.flooded;
for (let count = 0; count < FLOODERS; count++) {
  void (async () => {
    while (now() < floodEnd) await (await fetch(`${SERVER}/metrics`)).text();
  })();
}
const flooded = await sample(SECONDS.flooded);
const { lateObjects } = (await get<ServerStatus>('status')).total;
const times = (await stop()).map(({ time }) => time);
const longestGap = times.slice(1).reduce((most, time, before) => Math.max(most, time - times[before]), 0);
process.stdout.write(JSON.stringify({ calm, flooded, lateObjects, longestGap } satisfies Held), () =>
  process.exit(),
);
