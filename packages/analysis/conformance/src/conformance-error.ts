/** A protocol broke the contract. The message says how, and on which input. */
export class ConformanceError extends Error {
  /** Stays the same from one release to the next, so programs may test it. */
  override readonly name = 'ConformanceError';
}

export function ensure(condition: boolean, failure: string): asserts condition {
  if (!condition) throw new ConformanceError(failure);
}

/** Runs `work`, and adds `context` to the message of any failure. */
export function within(context: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    throw new ConformanceError(`${context}: ${message}`, { cause: error });
  }
}
