// Makes the requests of a gateway with one player, but stores nothing.
import { randomUUID } from 'node:crypto';
import { type Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { emptyReport, type Messages } from '@rondocast/wire';
import { SERVER } from './observe.js';

/** As a real gateway by default: files are due this long before they are played. */
const MARGIN_SECONDS = 2;

/** A title of one track and equal segments. */
export interface Film {
  readonly id: string;
  readonly segmentSeconds: number;
  /** When each file was last heard on the multicast. All gateways are taken to hear the same. */
  readonly heardAt: Float64Array;
}

/** What all gateways count together. */
export interface Counts {
  requests: number;
  failures: number;
}

export const now = (): number => performance.now() / 1000;

/** One viewing of a film. */
export class MockGateway {
  readonly #id = randomUUID();
  readonly #joinedAt = now();
  readonly #fetched = new Set<number>();
  readonly #film: Film;
  readonly #agent: Agent;
  readonly #counts: Counts;
  #sequence = 0;
  #stretches = 0;

  constructor(film: Film, agent: Agent, counts: Counts) {
    this.#film = film;
    this.#agent = agent;
    this.#counts = counts;
  }

  /** Plays from `position` for `seconds`. */
  async play(position: number, seconds: number): Promise<void> {
    const { segmentSeconds, heardAt, id } = this.#film;
    const stretch = this.#stretches++;
    const first = Math.min(heardAt.length - 1, Math.floor(position / segmentSeconds));
    const [start, end] = [now(), now() + seconds];
    const dueOf = (file: number): number =>
      start + 1 + Math.max(0, (file - first) * segmentSeconds - MARGIN_SECONDS);
    let next = first;
    const state = (): Promise<void> => {
      const cursor = { id: 0, player: 0, stretch, revision: stretch, playing: stretch > 0 };
      return this.#state([{ ...cursor, file: next, dueIn: dueOf(next) - now() }]);
    };
    await state();
    let isPlaying = true;
    void (async () => {
      while (isPlaying) await state();
    })();
    for (; dueOf(next) < end && next < heardAt.length - 1; next++) {
      await sleep(1000 * Math.max(0, dueOf(next) - 1 - now()));
      if (this.#has(next)) continue;
      await this.#call(`files/${id}/${next}?gateway=${this.#id}&cursor=0`, undefined, () => this.#has(next));
      this.#fetched.add(next);
    }
    await sleep(1000 * Math.max(0, end - now()));
    isPlaying = false;
  }

  /** Tells the server that nothing is wanted, as at a pause or at the end. */
  rest(): Promise<void> {
    return this.#state([]);
  }

  #has(file: number): boolean {
    return this.#film.heardAt[file] > this.#joinedAt || this.#fetched.has(file);
  }

  #state(cursors: Messages['wants']['cursors']): Promise<void> {
    const holds: Messages['wants']['holds'] = [];
    for (let file = cursors.at(0)?.file ?? Infinity; file < this.#film.heardAt.length; file++) {
      if (!this.#has(file)) continue;
      const last = holds.at(-1);
      if (last?.to === file) last.to++;
      else holds.push({ track: 0, from: file, to: file + 1 });
    }
    const head = { gateway: this.#id, sequence: this.#sequence++, multicast: true };
    return this.#call(`wants/${this.#film.id}`, {
      ...head,
      cursors,
      holds,
      report: emptyReport(),
      fetchedBytes: 0,
    });
  }

  /** `isSettled` says whether a 409 is the right answer: the gateway has come by the file, and has said so. */
  async #call(path: string, body?: Messages['wants'], isSettled?: () => boolean): Promise<void> {
    const status = await new Promise<number>((resolve) => {
      const call = request(
        `${SERVER}/${path}`,
        { method: body ? 'POST' : 'GET', agent: this.#agent },
        (response) =>
          response.resume().on('close', () => resolve(response.complete ? Number(response.statusCode) : NaN)),
      );
      call.on('error', () => resolve(NaN)).end(body && JSON.stringify(body));
    });
    this.#counts.requests++;
    if (status < 300 || (status === 409 && isSettled?.())) return;
    this.#counts.failures++;
    await sleep(500);
  }
}
