/** A player cannot be served now, because the link is full or its server is away. It is answered with HTTP 503. */
export class Refusal extends Error {
  /** When the player should try again, in whole seconds. */
  readonly retryAfter: number;

  constructor(reason: string, retryAfter: number) {
    super(reason);
    this.retryAfter = Math.max(1, Math.ceil(retryAfter));
  }
}
