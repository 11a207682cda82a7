import type { Clock, Log } from '@rondocast/wire';
import type { Budget } from './link/budget.js';
import type { LinkCoding } from './link/coding.js';
import type { HttpPacer } from './link/http-pacer.js';
import type { Meter } from './link/meter.js';
import type { RequestLog } from './request-log.js';
import type { Sender } from './sender/sender.js';

/** What the titles of one server share. */
export interface Context {
  readonly clock: Clock;
  readonly log: Log;
  readonly requestLog: RequestLog | undefined;
  readonly coding: LinkCoding;
  /** Decides what the link carries and when. */
  readonly budget: Budget;
  /** Puts multicast on the wire. */
  readonly sender: Sender;
  /** Holds HTTP answers to what is left of the link. */
  readonly pacer: HttpPacer;
  readonly total: Meter;
  /** Periodic titles are broadcast all the time, for gateways that cannot ask. */
  readonly oneWay: boolean;
  /** The session number of the first title, if the operator has set it. */
  readonly tsi: number | undefined;
  /** What multicast is encrypted under. It goes only into answers to a gateway that has the token. */
  readonly key: string | undefined;
}
