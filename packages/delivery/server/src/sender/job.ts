// What the server and its sender say to each other. All of it can be copied between threads.
import type { Destination } from '@rondocast/wire';
import type { LinkCoding } from '../link/coding.js';
import type { Payload } from './packetizer.js';

/** An object that leaves later than this is counted as late. */
export const LATE_SECONDS = 0.25;
/** By now gateways have asked for repair, and sending would only make the next objects late too. */
export const HOPELESS_SECONDS = 2;

/** An object, or packets that are ready, to spread evenly from `start` to `end` on the server's clock. */
export interface Job {
  readonly content: Payload | readonly Uint8Array[];
  readonly to: Destination;
  readonly start: number;
  readonly end: number;
}

/** A job to do under a number, or without one the order to drop the job of that number. */
export interface Order {
  readonly id: number;
  readonly job?: Job;
}

/** What has become of a job since the last word on it. */
export interface Progress {
  readonly id: number;
  /** Down to IP. */
  sentBytes: number;
  /** It is said only once. */
  hasBecomeLate: boolean;
  isDone: boolean;
}

/** What a sender is made from. */
export interface SenderSetup {
  /** Of the interface. */
  readonly address: string;
  readonly ttl: number;
  readonly coding: LinkCoding;
  /** Encrypts every packet. */
  readonly key: string | undefined;
  /** The arguments of the server's `Cap`. */
  readonly cap: readonly [bitsPerSecond: number, memory: SharedArrayBuffer];
}

/** Hears from a sender. */
export interface SenderEvents {
  progress(reports: readonly Progress[]): void;
  /** A send has failed. */
  failure(message: string): void;
}

/** Turns jobs into packets on the wire, on this thread or another. */
export interface Engine {
  /** The bytes of a job's object belong to the engine until it reports the job as done. */
  order(order: Order): void;
  close(): Promise<void>;
}
