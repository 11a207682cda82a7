import type { Reception } from '@rondocast/model';
import type { Part, Session, TitleSummary } from '@rondocast/wire';
import type { Outline } from '../outline.js';
import type { Counts } from '../reception/tally.js';
import type { InterfaceWatch } from './interface-watch.js';
import type { Outage } from './outage.js';
import type { Routes } from './routes.js';

/** What to listen to, and when. Times are on the title's clock. */
export interface Tuning {
  readonly session: Session;
  readonly reception: Reception;
  /** When the scheduler took the request. */
  readonly arrival: number;
  /** The title's clock, as well as it is known here. */
  now(): number;
}

/** One request for a title's schedule, as its source sees it. */
export interface Follower {
  readonly outline: Outline;
  readonly outage: Outage;
  /** How much of a live title is known. */
  known(): { parts: number; ended: boolean };
  /** What has been counted since the last call. */
  takeCounts(): Counts;
  isComplete(): boolean;
  grow(parts: readonly Part[], ended: boolean): void;
  /** Called again after a retune, and on a one-way link after a restart of the server. */
  tune(tuning: Tuning): void;
  /** The request has not been admitted. It is in a queue, or will be made again after `retryAfter` seconds. */
  wait(notice: string, retryAfter?: number): void;
}

/** Where a gateway learns what to listen to: from the server, or from its announcements. */
export interface Source {
  /** The address of the interface on which to join groups. */
  readonly address: string;
  readonly interface: InterfaceWatch;
  /** What keeps it from receiving now, as a whole sentence. */
  readonly problem?: string;
  /** Absent on a one-way link. */
  readonly server?: Routes;
  titles(): Promise<TitleSummary[]>;
  /** Waits while the server prepares the title. Throws `InputError` if there is no such title. */
  outline(name: string, signal?: AbortSignal): Promise<Outline>;
  /**
   * Follows the title's schedule. Resolves once `signal` is aborted and the server has been told, or when the
   * server has forgotten the request. Rejects if the title cannot be had.
   */
  follow(follower: Follower, signal: AbortSignal): Promise<void>;
  close(): void;
}
