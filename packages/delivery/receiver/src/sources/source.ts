import type { Reception } from '@rondocast/model';
import type { Manifest, Part, Range, Report, Session, TitleSummary } from '@rondocast/wire';

/** What to listen to, and when. Times are on the title's clock. */
export interface Tuning {
  readonly session: Session;
  readonly reception: Reception;
  /** When the scheduler took the request. */
  readonly arrival: number;
  /** The title's clock, as well as it is known here. */
  now(): number;
}

/** One title being received, as its source sees it. */
export interface Follower {
  readonly manifest: Manifest;
  /** Why the request has not been admitted. */
  notice: string | undefined;
  /** How much of a live title is known. */
  known(): { parts: number; ended: boolean };
  report(): Report;
  isComplete(): boolean;
  grow(parts: readonly Part[], ended: boolean): void;
  /** Called again after a retune, a new request, or a restart of the server. */
  tune(tuning: Tuning): void;
}

export interface Subscription {
  /** Settles after `signal` is aborted and the server has been told. Rejects if the title cannot be had. */
  readonly done: Promise<void>;
  /** Asks for the title again, as a new viewer. */
  renew(): void;
}

/** Where a gateway learns what to listen to: from the server, or from its announcements. */
export interface Source {
  /** The address of the interface on which to join groups. */
  readonly address: string;
  titles(): Promise<TitleSummary[]>;
  /** Throws `InputError` if there is no such title. */
  manifest(name: string): Promise<Manifest>;
  follow(follower: Follower, signal: AbortSignal): Subscription;
  /** The bytes of `ranges`, end to end, as they arrive. Absent on a one-way link. */
  repair?(id: string, ranges: readonly Range[], signal: AbortSignal): AsyncIterable<Uint8Array>;
  close(): void;
}
