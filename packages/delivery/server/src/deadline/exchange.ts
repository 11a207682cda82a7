import type { Messages } from '@rondocast/wire';
import type { Gateway } from './gateway.js';

/** How a file that a gateway pulled comes to it. */
export type Delivery =
  /** In the answer. One that was not booked has yet to be counted against the link. */
  | { readonly by: 'http'; readonly due: number; readonly booked: boolean }
  /** It has just gone out to the track's group. */
  | { readonly by: 'multicast' }
  /** No cursor that the server knows is waiting for it any more. */
  | { readonly by: 'nothing' };

/** The requests that one gateway has open for one title, and the files that wait for it to fetch them. */
export class Exchange {
  readonly gateway: Gateway;
  /** Is called once, when the gateway is forgotten. */
  readonly onClose: () => void;
  sequence = -1;
  heardAt = 0;
  /** Files that the link has been kept free for, with when each is due. */
  readonly granted = new Map<number, number>();
  /** Those of them that the gateway has not been told of. */
  readonly untold = new Set<number>();
  /** Files that it has been told went by multicast. If it asks again, they did not arrive. */
  readonly announced = new Set<number>();
  /** Ends the message of wants that is being held. */
  release: (() => void) | undefined;
  heldUntil = 0;
  readonly #pulls = new Map<number, Set<(delivery: Delivery) => void>>();

  constructor(gateway: Gateway, onClose: () => void) {
    this.gateway = gateway;
    this.onClose = onClose;
  }

  /** The files for which a pull is being held. */
  get pulled(): number[] {
    return [...this.#pulls.keys()];
  }

  /** Holds a pull until `answer` is called for its file, or until the gateway gives up. */
  hold(file: number, signal: AbortSignal): Promise<Delivery> {
    const pulls = this.#pulls.get(file) ?? new Set();
    this.#pulls.set(file, pulls);
    return new Promise((resolve) => {
      pulls.add(resolve);
      signal.addEventListener('abort', () => {
        pulls.delete(resolve);
        if (pulls.size === 0 && this.#pulls.get(file) === pulls) this.#pulls.delete(file);
        resolve({ by: 'nothing' });
      });
    });
  }

  /** Returns whether any pull was waiting for the file. */
  answer(file: number, delivery: Delivery): boolean {
    const pulls = this.#pulls.get(file);
    this.#pulls.delete(file);
    for (const resolve of pulls ?? []) resolve(delivery);
    return pulls !== undefined;
  }

  /** The files to list in the next answer to its wants. */
  takeUntold(): Messages['grants']['fetch'] {
    const files = [...this.untold];
    this.untold.clear();
    return files;
  }
}
