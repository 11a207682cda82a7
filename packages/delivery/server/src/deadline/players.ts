import type { Meter } from '../link/meter.js';
import type { RequestLog } from '../request-log.js';

/** Where one player is, going by the first of its cursors. */
export interface Whereabouts {
  readonly stretch: number;
  /** Seconds. */
  readonly position: number;
  /** It was playing before this server heard of it, or before its last pause. */
  readonly playing: boolean;
  readonly refused: boolean;
}

/** Follows the players of one gateway on one title, for the counts and the request log. */
export class Players {
  readonly #title: string;
  readonly #gateway: string;
  readonly #meter: Meter;
  readonly #log: RequestLog | undefined;
  #present: ReadonlyMap<number, Whereabouts> = new Map();

  constructor(title: string, gateway: string, meter: Meter, log: RequestLog | undefined) {
    this.#title = title;
    this.#gateway = gateway;
    this.#meter = meter;
    this.#log = log;
  }

  get count(): number {
    return [...this.#present.values()].filter(({ refused }) => !refused).length;
  }

  /** Takes all who are there now, by the gateway's number for each. */
  update(present: ReadonlyMap<number, Whereabouts>): void {
    const about = (player: number): { title: string; viewer: string } => ({
      title: this.#title,
      // The whole id would let a reader of the log speak for the gateway.
      viewer: `${this.#gateway.slice(0, 8)}-${player}`,
    });
    for (const [player, { stretch, position, playing, refused }] of present) {
      const before = this.#present.get(player);
      if (!before && !playing) this.#meter.add('requests', 1);
      if (refused && !before?.refused) this.#meter.add('refused', 1);
      if (before?.stretch === stretch) continue;
      this.#log?.write({
        ...about(player),
        action: before ? 'seek' : 'play',
        position,
        ...(refused && { refused }),
      });
    }
    for (const player of this.#present.keys()) {
      if (!present.has(player)) this.#log?.write({ ...about(player), action: 'stop' });
    }
    this.#present = present;
  }
}
