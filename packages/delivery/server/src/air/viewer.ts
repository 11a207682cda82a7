import { randomUUID } from 'node:crypto';
import type { Reception } from '@rondocast/model';
import { emptyReport, type Report } from '@rondocast/wire';

/** One request, from its arrival until its gateway leaves or falls silent. */
export class Viewer {
  /** Known only to the gateway, so nobody else can speak for it. */
  readonly id = randomUUID();
  readonly number: number;
  readonly client: string;
  /** On the title's clock. */
  readonly arrival: number;
  /** On the server's clock. */
  heardAt: number;
  revision = 0;
  reception: Reception | undefined;
  refusal: { readonly error: string; readonly retryAfter: number } | undefined;
  report: Report = emptyReport();
  /** What a stream of its own would have sent so far. */
  unicastBytes = 0;
  /** Ends the poll that is being held for it. */
  wake: (() => void) | undefined;
  heldUntil = 0;

  constructor(number: number, client: string, arrival: number, now: number) {
    this.number = number;
    this.client = client;
    this.arrival = arrival;
    this.heardAt = now;
  }

  tune(reception: Reception): void {
    this.reception = reception;
    this.changed();
  }

  changed(): void {
    this.revision++;
    this.wake?.();
  }
}
