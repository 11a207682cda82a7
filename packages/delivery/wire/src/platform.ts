/** Tells and waits out time. */
export interface Clock {
  /** Seconds from any origin. It never steps back. */
  now(): number;
  /** Resolves after `seconds`, or as soon as `signal` is aborted. It never rejects. */
  sleep(seconds: number, signal?: AbortSignal): Promise<void>;
}

/** Where multicast goes. */
export interface Destination {
  /** An IPv4 or IPv6 multicast address. */
  readonly group: string;
  /** The UDP port. */
  readonly port: number;
  /** For a source-specific group, the address of its sender. */
  readonly source?: string;
}

/** A socket that sends multicast. */
export interface Outlet {
  /** Sends one datagram. Failures go to the outlet's `onError`. */
  send(datagram: Uint8Array, to: Destination): void;
  /** Sends several datagrams back to back. It is present only where that may cost less than sending each. */
  sendBatch?(datagrams: readonly Uint8Array[], to: Destination): void;
  /** Whether it has let go of all that it was given, so that the memory may be used again. Default: never. */
  isDrained?(): boolean;
  /** Sends nothing more. */
  close(): void;
}

/** A multicast group that has been joined. */
export interface Membership {
  /** The size of the socket's buffer, which the kernel may have capped. */
  readonly bufferBytes: number;
  /** Leaves the group. */
  close(): void;
}

/** An HTTP server. */
export interface Listener {
  /** The port that it got. */
  readonly port: number;
  /** Stops listening, and ends all connections. */
  close(): Promise<void>;
}

/** What a server needs for TLS, as PEM text. */
export interface TlsIdentity {
  /** Its certificate, followed by any intermediate ones. */
  readonly cert: string;
  /** The certificate's private key. */
  readonly key: string;
}

/** `client` is the address that the request came from. */
export type HttpHandler = (request: Request, context: { client: string }) => Response | Promise<Response>;

/** Time and the network. Tests hand both ends a virtual one. An interface is named by one of its addresses. */
export interface Platform {
  /** The only source of time for a server or a gateway. */
  readonly clock: Clock;
  /** Opens a socket that sends from `address`. No datagram will be longer than `datagramBytes`, if that is given. */
  openOutlet(options: {
    address: string;
    ttl: number;
    datagramBytes?: number;
    onError: (error: Error) => void;
  }): Promise<Outlet>;
  /** Joins a group on the interface of `address`, or on the system's default one for `0.0.0.0`. */
  join(
    options: Destination & { address: string; bufferBytes: number },
    receive: (datagram: Uint8Array) => void,
  ): Promise<Membership>;
  /** The address of the interface that leads to `host`. It sends nothing. */
  addressTowards(host: string): Promise<string>;
  /** Starts an HTTP server, or with `tls` an HTTPS one. Throws `InputError` if the address cannot be had. */
  listen(options: { host: string; port: number; tls?: TlsIdentity }, handler: HttpHandler): Promise<Listener>;
  /** As the global `fetch`. `ca` is PEM text of the certificates to trust in place of the usual ones. */
  fetch(url: URL, init: RequestInit & { ca?: string }): Promise<Response>;
  /**
   * Calls `onChange` whenever the interface of `address` goes, comes back or is made anew, with the address that it
   * has then, or none. The function that this returns ends the watch.
   */
  watchInterface?(address: string, onChange: (current: string | undefined) => void): () => void;
}

/** One line of a log. */
export interface LogEntry {
  /** `debug` is for events that come with every viewer. */
  readonly level: 'debug' | 'info' | 'warn' | 'error';
  /** A stable name, such as `title-added`. */
  readonly event: string;
  /** A whole sentence, fit to show to a user. */
  readonly message: string;
  /** The name of the title that it is about. */
  readonly title?: string;
}

/** Takes what a server or a gateway has to say. */
export type Log = (entry: LogEntry) => void;
