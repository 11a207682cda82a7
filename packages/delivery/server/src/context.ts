import type { Coding, FdtNamespace } from '@rondocast/flute';
import type { Clock, Log } from '@rondocast/wire';
import type { Budget } from './link/budget.js';
import type { BufferPool } from './link/buffer-pool.js';
import type { Meter } from './link/meter.js';
import type { Pacer } from './link/pacer.js';
import type { RequestLog } from './request-log.js';

/** What the titles of one server share. */
export interface Context {
  readonly clock: Clock;
  readonly log: Log;
  readonly requestLog: RequestLog | undefined;
  readonly coding: Required<Coding> & { readonly namespace?: FdtNamespace };
  /** Decides what the link carries and when. */
  readonly budget: Budget;
  /** Puts it on the wire. */
  readonly pacer: Pacer;
  readonly buffers: BufferPool;
  readonly total: Meter;
  /** Periodic titles are broadcast all the time, for gateways that cannot ask. */
  readonly oneWay: boolean;
}
