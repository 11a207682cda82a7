import { type Demand, formatDuration, formatRequestRate, InputError, type Video } from '@rondocast/model';
import type { Habits, RequestLog } from '@rondocast/workload';
import { type Command, Option } from 'commander';
import { notify } from '../output/print.js';
import { count, duration, positive, requestRate } from './values.js';

export interface DemandFlags {
  rate?: number;
  for?: number;
  seed: number;
  habits?: Habits;
  requests?: string;
  title?: string;
  timeWatched?: boolean;
  skipBadRows?: boolean;
  readonly wait?: number;
}

export function habitsOption(): Option {
  return new Option(
    '--habits <habits>',
    'whole viewers watch from start to end; typical ones resume, jump, pause and leave (default: whole)',
  ).choices(['whole', 'typical']);
}

export function addDemandFlags(command: Command): Command {
  return command
    .optionsGroup('Demand:')
    .option('--rate <rate>', 'Poisson requests, such as 15/min (default: 60/h)', positive(requestRate))
    .option(
      '--for <duration>',
      'how long they go on (default: enough for a useful interval)',
      positive(duration),
    )
    .option('--seed <n>', 'the same seed gives the same requests', count, 1)
    .addOption(habitsOption())
    .addOption(
      new Option('--requests <file>', 'a log of requests or viewings instead; - is standard input').conflicts(
        ['rate', 'for'],
      ),
    )
    .option('--title <id>', "only the log's requests for this title")
    .option('--time-watched', 'in an access log, a viewer leaves when its fetches of segments end');
}

/** Requests, and a line about them. */
export interface ChosenDemand {
  readonly demand: Demand;
  readonly label: string;
  /** What the log calls the video, if it names just one. */
  readonly name?: string;
}

/** The log or the Poisson requests that the user asked for. */
export async function chooseDemand(flags: DemandFlags, video: Video, live = false): Promise<ChosenDemand> {
  if (live && flags.habits === 'typical') {
    throw new InputError(
      '--habits typical is for stored video: its viewers jump ahead, which a live event forbids',
    );
  }
  return applyHabits(await chooseRequests(flags, video, live), flags, [video.length]);
}

/** Gives the viewers the habits that the user asked for. `lengths` has the seconds of each title. */
export async function applyHabits(
  { demand, label, name }: ChosenDemand,
  { habits, seed }: Pick<DemandFlags, 'habits' | 'seed'>,
  lengths: readonly number[],
): Promise<ChosenDemand> {
  if (habits !== 'typical') return { demand, label, name };
  const { withHabits } = await import('@rondocast/workload');
  return {
    demand: withHabits(demand, { habits, lengths, seed }),
    label: `${label}, with typical habits`,
    name,
  };
}

async function chooseRequests(flags: DemandFlags, video: Video, live: boolean): Promise<ChosenDemand> {
  if (flags.requests === undefined) {
    if (flags.title !== undefined) throw new InputError('--title goes with --requests');
    if (flags.timeWatched) throw new InputError('--time-watched goes with --requests');
    const { steadyDemand } = await import('@rondocast/planner');
    const demand = steadyDemand(video, {
      rate: flags.rate,
      duration: flags.for,
      seed: flags.seed,
      wait: flags.wait,
      live,
    });
    const rate = formatRequestRate(demand.rates[0]);
    return { demand, label: `random requests at ${rate} for ${formatDuration(demand.duration)}` };
  }
  const { logDemand } = await import('@rondocast/workload');
  const log = await readLog(flags.requests, flags);
  const { demand, notices } = logDemand(log, { title: flags.title, length: video.length });
  notify(...notices);
  const source = flags.title === undefined ? flags.requests : `${flags.title} in ${flags.requests}`;
  const name = log.titles.length === 1 ? log.titles[0].name : undefined;
  return { demand, label: `${source}, with requests over ${formatDuration(demand.duration)}`, name };
}

/** Reads a log and prints what was assumed about it. */
export async function readLog(
  path: string,
  { skipBadRows, timeWatched }: Pick<DemandFlags, 'skipBadRows' | 'timeWatched'>,
): Promise<RequestLog> {
  const { readRequestLogFile } = await import('@rondocast/workload/node');
  const log = await readRequestLogFile(path, { skipBadRows, timeWatched });
  notify(...log.notices);
  return log;
}
