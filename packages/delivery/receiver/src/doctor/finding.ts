/** The result of one check of the way from a gateway's machine to a server. */
export interface Finding {
  /** What was checked. */
  readonly check: 'http' | 'token' | 'server' | 'multicast' | 'loss' | 'mtu' | 'buffers';
  /** With a `warning`, a gateway works, but costs more or is less safe than it could be. */
  readonly verdict: 'ok' | 'warning' | 'failed';
  /** What was seen, as a whole sentence. */
  readonly detail: string;
  /** What to change. Absent if the verdict is `ok`. */
  readonly remedy?: string;
}
