import { randomUUID } from 'node:crypto';
import type { Messages, Range } from '@rondocast/wire';
import type { Outline } from '../outline.js';
import { type Client, ServerError } from './client.js';

/** Longer than the server holds a message of wants, and shorter than it remembers a silent gateway. */
const WANTS_SECONDS = 8;
/** A gateway that is stopping waits no longer than this for the server. */
export const FAREWELL_SECONDS = 2;

export const titlePath = (name: string): string => `titles/${encodeURIComponent(name)}`;

type Named = Pick<Outline, 'id' | 'name'>;

/** Copies of one film have the same id, so the query names the title too. */
const pathOf = (route: string, { id, name }: Named, rest = ''): string =>
  `${route}/${id}${rest}?title=${encodeURIComponent(name)}`;

/** The routes by which a gateway gets titles from a server. Every failure is a `ServerError`. */
export class Routes {
  readonly #client: Client;
  readonly #gateway = randomUUID();
  #sequence = 0;

  constructor(client: Client) {
    this.#client = client;
  }

  /** A title that is closed and opened again goes on counting, so the server never takes its wants for old ones. */
  nextSequence(): number {
    return this.#sequence++;
  }

  async outline(name: string, signal?: AbortSignal): Promise<Outline> {
    try {
      const outline = await this.#client.ask('outline', `${titlePath(name)}/outline`, { signal });
      return { ...outline, takesWants: !outline.live };
    } catch (error) {
      if (!(error instanceof ServerError && error.status === 404)) throw error;
      // Either there is no such title, or the server is from before there were outlines.
      const manifest = await this.#client.ask('manifest', titlePath(name), { signal });
      return { ...manifest, delivery: 'schedule', takesWants: false };
    }
  }

  /** An AES key of a title. */
  key(title: Named, name: string): Promise<Buffer> {
    return this.#client.bytes(pathOf('keys', title, `/${name}`), { timeout: WANTS_SECONDS });
  }

  poster(name: string): Promise<Buffer> {
    return this.#client.bytes(`${titlePath(name)}/poster`, { timeout: WANTS_SECONDS });
  }

  hashes(title: Named, from: number, to: number, signal: AbortSignal): Promise<Buffer> {
    return this.#client.bytes(`${pathOf('hashes', title)}&from=${from}&to=${to}`, {
      signal,
      timeout: WANTS_SECONDS,
    });
  }

  /** Without a signal, it is the gateway's last word on the title. */
  wants(
    title: Named,
    wants: Omit<Messages['wants'], 'gateway'>,
    signal?: AbortSignal,
  ): Promise<Messages['grants']> {
    const body = { gateway: this.#gateway, ...wants };
    return this.#client.ask('grants', pathOf('wants', title), {
      body,
      signal,
      timeout: signal ? WANTS_SECONDS : FAREWELL_SECONDS,
    });
  }

  /** The bytes of a file as they arrive, or none if the server has multicast it instead. */
  pull(
    title: Named,
    file: number,
    cursor: number | undefined,
    signal: AbortSignal,
  ): AsyncIterable<Uint8Array> {
    const query = `gateway=${this.#gateway}${cursor === undefined ? '' : `&cursor=${cursor}`}`;
    return this.#client.stream(`${pathOf('files', title, `/${file}`)}&${query}`, { signal });
  }

  /** The bytes of `ranges`, end to end, as they arrive. */
  bytes(
    title: Named,
    ranges: readonly Range[],
    { dueIn, loss }: { dueIn: number; loss: boolean },
    signal: AbortSignal,
  ): AsyncIterable<Uint8Array> {
    const list = ranges.map((range) => range.join('-')).join();
    const terms = `due=${Math.max(0, dueIn).toFixed(2)}${loss ? '' : '&loss=0'}`;
    return this.#client.stream(`${pathOf('bytes', title)}&ranges=${list}&${terms}`, { signal });
  }
}
