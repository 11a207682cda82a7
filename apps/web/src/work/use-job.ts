import { useEffect, useState } from 'preact/hooks';
import type { EngineJobs } from './engine.js';
import { JobWorker } from './job-worker.js';
import { explain, type Job } from './messages.js';
import type { ReaderJobs } from './reader.js';

type Jobs = EngineJobs & ReaderJobs;
type InputOf<Name extends keyof Jobs> = Parameters<Jobs[Name]>[0];
type OutputOf<Name extends keyof Jobs> = Jobs[Name] extends Job<never, infer Output> ? Output : never;

/** A request to run a job. Requests with the same key have the same result. */
export interface JobRequest<Input> {
  readonly key: string;
  readonly input: Input;
}

/** The progress of a job, without its result. */
export interface Activity {
  readonly state: 'working' | 'cancelled' | 'idle';
  readonly done: number;
  readonly error?: string;
  readonly cancel: () => void;
  readonly restart: () => void;
}

export interface Outcome<Given, Output> {
  /** The request that led to it, which may no longer be the current one. */
  readonly request: Given;
  readonly output: Output;
  readonly complete: boolean;
}

interface JobState {
  readonly worker: JobWorker;
  key?: string;
  state: Activity['state'];
  done: number;
  error?: string;
  outcome?: Outcome<JobRequest<unknown>, unknown>;
}

/** The state of each job. It is kept outside the views, so that going back to a view shows its result at once. */
const jobStates = new Map<string, JobState>();

/** Milliseconds to wait before starting a job, so that dragging a slider does not start one at every step. */
const DEBOUNCE = 120;

function jobStateOf(name: keyof Jobs): JobState {
  const workerName = name === 'video' || name === 'log' ? 'reader' : 'engine';
  const job = jobStates.get(name) ?? { worker: new JobWorker(workerName), state: 'idle', done: 0 };
  jobStates.set(name, job);
  return job;
}

function attempt<Given>(makeRequest: () => Given): { request?: Given; settingsError?: string } {
  try {
    return { request: makeRequest() };
  } catch (error) {
    return { settingsError: explain(error) };
  }
}

/**
 * Runs a job in a worker whenever `makeRequest` gives a request with a new key. `makeRequest` may throw for bad
 * settings. The last complete outcome is kept through a failure, a cancellation and the next run, so partial results
 * are shown only during the first run.
 */
export function useJob<Name extends keyof Jobs, Given extends JobRequest<InputOf<Name>>>(
  name: Name,
  makeRequest: (last?: Outcome<JobRequest<unknown>, OutputOf<Name>>) => Given | undefined,
): Activity & { readonly outcome?: Outcome<Given, OutputOf<Name>>; readonly forget: () => void } {
  const job = jobStateOf(name);
  const [, setVersion] = useState(0);
  const [attempts, setAttempts] = useState(0);
  const update = (change: Partial<JobState>): void => {
    Object.assign(job, change);
    setVersion((version) => version + 1);
  };
  const { request, settingsError } = attempt(() =>
    makeRequest(job.outcome as Outcome<Given, OutputOf<Name>> | undefined),
  );
  const answered = !request || (job.outcome?.complete === true && job.outcome.request.key === request.key);
  if (job.key !== request?.key)
    Object.assign(job, { key: request?.key, state: 'working', done: 0, error: undefined });

  useEffect(() => {
    if (!request || answered) return undefined;
    update({ state: 'working', done: 0, error: undefined });
    const start = (): void => {
      if (job.state !== 'working') return;
      job.worker.run(name, request.input, (reply) => {
        if (job.key !== request.key) return;
        if ('error' in reply) return update({ state: 'idle', error: reply.error });
        const complete = reply.done === 1;
        const outcome =
          complete || !job.outcome?.complete ? { request, output: reply.output, complete } : job.outcome;
        update({ state: complete ? 'idle' : 'working', done: reply.done, outcome });
      });
    };
    const timer = setTimeout(start, job.outcome ? DEBOUNCE : 0);
    return () => {
      clearTimeout(timer);
      job.worker.cancel();
    };
  }, [request?.key, attempts]);

  return {
    state: answered ? 'idle' : job.state,
    done: job.done,
    error: settingsError ?? job.error,
    outcome: job.outcome as Outcome<Given, OutputOf<Name>> | undefined,
    cancel() {
      job.worker.cancel();
      update({ state: 'cancelled' });
    },
    restart: () => setAttempts(attempts + 1),
    forget: () => update({ outcome: undefined, error: undefined }),
  };
}
