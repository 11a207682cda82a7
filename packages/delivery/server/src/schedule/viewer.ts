import { randomUUID } from 'node:crypto';
import type { Reception } from '@rondocast/model';
import { emptyReport, type Report } from '@rondocast/wire';

/** One request, from its arrival until its gateway leaves or falls silent. */
export class Viewer {
  /** Known only to the gateway, so nobody else can speak for it. */
  readonly id = randomUUID();
  readonly number: number;
  /** On the title's clock. */
  readonly arrival: number;
  /** On the server's clock. */
  heardAt: number;
  revision = 0;
  reception: Reception | undefined;
  refusal: { readonly error: string; readonly retryAfter: number } | undefined;
  report: Report = emptyReport();
  /** What its players have fetched. For a gateway that does not say, what a stream of its own would have sent. */
  unicastBytes = 0;
  /** Absent until its gateway's first report. */
  reportsFetches: boolean | undefined;
  /** Ends the poll that is being held for it. */
  wake: (() => void) | undefined;
  heldUntil = 0;

  constructor(number: number, arrival: number, now: number) {
    this.number = number;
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
