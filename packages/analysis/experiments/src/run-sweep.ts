import { formatRequestRate, InputError, type Video } from '@rondocast/model';
import { steadyDemand } from '@rondocast/planner';
import { type Job, localRunner, type Runner } from './job.js';
import type { Journal } from './journal.js';
import type { Outcome } from './outcome.js';
import { type Code, loadCode } from './plugins.js';
import { RESULTS_FORMAT, rowOf, type SweepResults } from './results.js';
import type { Point, Sweep } from './sweep.js';
import { digestOf, encodeVideo } from './video-bytes.js';

/** Where `runSweep` runs its jobs, and what it reports on the way. */
export interface RunOptions extends Code {
  /** Default: the calling thread. */
  readonly runner?: Runner;
  /** Jobs that it holds are not run again, and each new outcome is added to it at once. */
  readonly journal?: Journal;
  /** Called after each job. `done` includes the jobs that were found in the journal. */
  onProgress?(done: number, total: number): void;
  /** Receives a sentence when the sweep resumes from a journal, or finds its outcomes out of date. */
  onNotice?(notice: string): void;
}

/** Runs every point of a sweep with every seed. The results do not depend on the runner, or on any restart. */
export async function runSweep(sweep: Sweep, options: RunOptions = {}): Promise<SweepResults> {
  const { videos, points, seeds } = sweep;
  if (seeds.length === 0) throw new InputError('a sweep needs at least one seed');
  const { protocols, codeOf } = await loadCode(options);
  const { runner = localRunner(protocols), journal } = options;
  const digests = videos.map(({ video }) => digestOf(encodeVideo(video)));
  const videoOf = new Map(digests.map((digest, index) => [digest, videos[index].video]));
  const grid = points.map((point) => jobsOf(sweep, point, digests[point.video], codeOf(point.protocol)));
  const jobs = new Map(grid.flat().map((job) => [job.id, job]));

  const outcomes = new Map([...(journal?.saved ?? [])].filter(([id]) => jobs.has(id)));
  for (const notice of resumeNotices(journal, outcomes.size, jobs.size)) options.onNotice?.(notice);
  // Jobs are taken from the end of this list. They are grouped by video, so that a thread seldom needs another, and
  // the longest come first, so that no long job is still running when the other threads have finished.
  const left = [...jobs.values()]
    .filter(({ id }) => !outcomes.has(id))
    .sort(
      (a, b) => a.video.localeCompare(b.video) || a.requestRate * a.duration - b.requestRate * b.duration,
    );

  const work = async (): Promise<void> => {
    try {
      for (let job = left.pop(); job; job = left.pop()) {
        const outcome = await runner.run(job, videoOf.get(job.video) as Video).catch(failureOf(job));
        journal?.add(job.id, outcome);
        outcomes.set(job.id, outcome);
        options.onProgress?.(outcomes.size, jobs.size);
      }
    } finally {
      left.length = 0;
    }
  };
  await Promise.all(Array.from({ length: Math.min(runner.capacity, left.length) }, work));

  const rows = points.map(({ video, protocol, options, limits, requestRate }, index) => {
    const { duration } = grid[index][0];
    const position = {
      video: videos[video].name,
      protocol,
      options,
      limits,
      requestRate,
      duration,
      ...habitsOf(sweep),
    };
    return rowOf(
      position,
      seeds,
      grid[index].map(({ id }) => outcomes.get(id) as Outcome),
    );
  });
  return { format: RESULTS_FORMAT, seeds, rows };
}

/** Leaves out the default, so that such a sweep keeps the job ids and the rows that it had before habits existed. */
function habitsOf({ habits }: Sweep): Pick<Sweep, 'habits'> {
  return habits === 'typical' ? { habits } : {};
}

function jobsOf(sweep: Sweep, point: Point, video: string, code: string): Job[] {
  const { protocol, options, limits, requestRate } = point;
  const { shortestSegment, verify } = sweep;
  const wanted = { rate: requestRate, duration: sweep.duration, wait: limits.wait };
  const { duration } = steadyDemand(sweep.videos[point.video].video, wanted);
  return sweep.seeds.map((seed) => {
    const job = {
      code,
      video,
      protocol,
      options,
      limits,
      requestRate,
      duration,
      seed,
      shortestSegment,
      verify,
      ...habitsOf(sweep),
    };
    return { id: digestOf(JSON.stringify(job)).slice(0, 32), ...job };
  });
}

function resumeNotices(journal: Journal | undefined, kept: number, total: number): string[] {
  if (!journal?.saved.size) return [];
  const stale = journal.saved.size - kept;
  const changed = `The sweep, a video or the code has changed, so ${stale} of the runs in ${journal.file} no longer apply.`;
  return [
    ...(stale > 0 ? [changed] : []),
    ...(kept > 0 ? [`Resuming from ${journal.file}: ${kept} of ${total} runs are done.`] : []),
  ];
}

/**
 * Rethrows an error with the job named in front. Any error but an `InputError` is kept as the cause, with its stack.
 */
function failureOf({ protocol, requestRate, seed }: Job): (error: Error) => never {
  return (error) => {
    const message = `${protocol} at ${formatRequestRate(requestRate)} with seed ${seed}: ${error.message}`;
    if (error instanceof InputError) throw new InputError(message, {}, error.code);
    throw new Error(message, { cause: error });
  };
}
