/** The engine plans and simulates, and the reader parses files. */
export type WorkerName = 'engine' | 'reader';

/** What a job reports as it goes. The last output is its result. */
export interface Step<Output> {
  /** From 0 to 1. */
  readonly done: number;
  readonly output: Output;
}

export type Job<Input, Output> = (input: Input) => Iterable<Step<Output>> | AsyncIterable<Step<Output>>;

export type Reply = Step<unknown> | { readonly error: string };

export const finished = <Output>(output: Output): Step<Output> => ({ done: 1, output });

/** The text to show for anything thrown. Only a fault of our own is also logged. */
export function explain(error: unknown): string {
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  if (name === 'UnfitError') return `This does not fit the limits: ${message}`;
  if (name === 'InputError' || error instanceof DOMException) return message;
  console.error(error);
  return `Rondocast failed: ${message}`;
}

/** Makes this worker run the jobs that the page names. */
export function serve(jobs: Readonly<Record<string, Job<never, unknown>>>): void {
  const reply = (message: Reply): void => postMessage(message);
  onmessage = async ({ data }: MessageEvent<{ name: string; input: never }>) => {
    try {
      for await (const step of jobs[data.name](data.input)) reply(step);
    } catch (error) {
      reply({ error: explain(error) });
    }
  };
}
