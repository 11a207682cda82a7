import type { Json } from '@rondocast/model';
import type { Report } from './messages.js';
import type { Session } from './session.js';

/** Figures that are given for each title, and for the server as a whole. Counts run from the start. */
export interface Traffic {
  /** Watching or queued now. */
  readonly viewers: number;
  /** Of those, the ones still in a queue. */
  readonly queued: number;
  /** Viewers who have asked to watch. */
  readonly requests: number;
  /** Those of them that were turned away. */
  readonly refused: number;
  /** Multicast groups that carry something now. */
  readonly channelsInUse: number;
  /** Multicast over the last few seconds, with parity and all headers down to IP. */
  readonly bitsPerSecond: number;
  /** Bytes of titles in the multicast. */
  readonly mediaBytes: number;
  /** The multicast with parity and all headers down to IP. */
  readonly multicastBytes: number;
  /** Bytes of titles that were sent over HTTP. */
  readonly repairBytes: number;
  /** The part of `repairBytes` that mended the loss of multicast. */
  readonly mendedBytes: number;
  /** What players have fetched, which is what plain HTTP would have sent. Compare with multicast plus repair. */
  readonly unicastBytes: number;
  /** Objects that left more than a quarter of a second late, or not at all. */
  readonly lateObjects: number;
  /** The sum of what gateways have reported. Those on a one-way link are never heard from. */
  readonly gateways: Report;
}

/** What `GET /status` says of one title. */
export interface TitleStatus extends Traffic {
  /** The name that gateways ask for. */
  readonly name: string;
  /** The name of its protocol. */
  readonly protocol: string;
  /** The protocol's options, as given or chosen. */
  readonly options: Readonly<Record<string, Json>>;
  /** A `draining` title was removed, and stays until its last viewer is done. */
  readonly state: 'on-demand' | 'periodic' | 'live' | 'draining';
  /** Seconds. */
  readonly length: number;
  /** The size of all its files. */
  readonly bytes: number;
  /** What another FLUTE receiver needs to hear it. Absent while the title is not open. */
  readonly session?: Omit<Session, 'key' | 'run'>;
  /** The longest real wait in seconds, with a gateway's default margin. Null if requests may queue. */
  readonly wait: number | null;
}

/** A media file that cannot be served. */
export interface Unserved {
  /** Within the library's folder. */
  readonly path: string;
  /** Why it cannot be served. */
  readonly cause: string;
  /** What would make it servable. */
  readonly remedy: string;
}

/** The body of `GET /status`. */
export interface ServerStatus {
  /** Names the version of this layout. */
  readonly format: 'rondo.status/1';
  /** Seconds. */
  readonly uptime: number;
  /** The cap on all that is sent, if there is one. */
  readonly linkBitsPerSecond: number | null;
  /** Includes titles that have since been removed, and announcements. */
  readonly total: Traffic;
  /** Those that are offered, and those that are draining. */
  readonly titles: readonly TitleStatus[];
  /** Media files of the library that cannot be served. */
  readonly unserved: readonly Unserved[];
}
