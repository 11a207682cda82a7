export interface Clock {
  /** Seconds from any origin. It never steps back. */
  now(): number;
  /** Resolves after `seconds`, or as soon as `signal` is aborted. It never rejects. */
  sleep(seconds: number, signal?: AbortSignal): Promise<void>;
}

export interface Destination {
  readonly group: string;
  readonly port: number;
}

export interface Outlet {
  send(datagram: Uint8Array, to: Destination): void;
  close(): void;
}

export interface Membership {
  /** The size of the socket's buffer, which the kernel may have capped. */
  readonly bufferBytes: number;
  close(): void;
}

export interface Listener {
  readonly port: number;
  close(): Promise<void>;
}

/** `client` is the address that the request came from. */
export type HttpHandler = (request: Request, context: { client: string }) => Response | Promise<Response>;

/** Time and the network. Tests hand both ends a virtual one. An interface is named by its IPv4 address. */
export interface Platform {
  readonly clock: Clock;
  openOutlet(options: { address: string; ttl: number; onError: (error: Error) => void }): Promise<Outlet>;
  join(
    options: Destination & { address: string; bufferBytes: number },
    receive: (datagram: Uint8Array) => void,
  ): Promise<Membership>;
  /** The address of the interface that leads to `host`. It sends nothing. */
  addressTowards(host: string): Promise<string>;
  listen(options: { host: string; port: number }, handler: HttpHandler): Promise<Listener>;
  fetch(url: URL, init: RequestInit): Promise<Response>;
}

export interface LogEntry {
  /** `debug` is for events that come with every viewer. */
  readonly level: 'debug' | 'info' | 'warn' | 'error';
  /** A stable name, such as `title-added`. */
  readonly event: string;
  /** A whole sentence, fit to show to a user. */
  readonly message: string;
  readonly title?: string;
}

export type Log = (entry: LogEntry) => void;
