import { checkWhole } from './check.js';

/** What is known of an object from its first packet. */
export interface ObjectInfo {
  /** The transport session identifier. */
  readonly tsi: number;
  /** The transport object identifier, which numbers the object within its session. */
  readonly toi: number;
  /** In bytes. */
  readonly length: number;
}

/** What a receiver takes in, and how much of it. */
export interface ReceiverOptions {
  /** The session to receive, or a test for the sessions. Default: all. */
  readonly tsi?: number | ((tsi: number) => boolean);
  /** Asked before any memory is spent on an object. A refusal is not remembered: the next packet asks again. */
  readonly accept?: (object: ObjectInfo) => boolean;
  /** Longer objects are ignored. Default: 64 MiB. */
  readonly maxObjectBytes?: number;
  /** For all incomplete objects together. Those idle longest are evicted to make room. Default: 256 MiB. */
  readonly maxBytes?: number;
  /** The most incomplete objects, with the same eviction. Default: 1,024. */
  readonly maxObjects?: number;
  /** The most finished objects to remember. An older one is received again if it is repeated. Default: 65,536. */
  readonly maxFinished?: number;
}

export interface Policy extends Required<Omit<ReceiverOptions, 'tsi'>> {
  readonly wantsSession: (tsi: number) => boolean;
}

export function policyOf(options: ReceiverOptions): Policy {
  const { tsi, accept = () => true } = options;
  const { maxObjectBytes = 2 ** 26, maxBytes = 2 ** 28, maxObjects = 1024, maxFinished = 2 ** 16 } = options;
  const limits = { maxObjectBytes, maxBytes, maxObjects, maxFinished };
  for (const [name, limit] of Object.entries(limits)) checkWhole(name, limit, 1, Number.MAX_SAFE_INTEGER);
  const wantsSession =
    typeof tsi === 'function' ? tsi : (other: number) => tsi === undefined || other === tsi;
  return { ...limits, accept, wantsSession };
}
