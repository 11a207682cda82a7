import type { Settings } from '../settings.js';

/** Follows the interface on which multicast arrives, and tells the user when it goes and when it is back. */
export class InterfaceWatch {
  /** A whole sentence, for as long as the interface is away. */
  problem: string | undefined;
  /** When it last came back. Sockets join their groups again by themselves. */
  returnedAt = -Infinity;
  readonly close: () => void;

  constructor(address: string, { platform, log }: Settings) {
    const unwatch = platform.watchInterface?.(address, (current) => {
      const wasAway = this.problem !== undefined;
      this.problem = current === undefined ? `The interface of ${address} is down or gone.` : undefined;
      if (this.problem)
        return log({ level: 'warn', event: 'interface-lost', message: `${this.problem} Waiting for it.` });
      this.returnedAt = platform.clock.now();
      const message = `The interface of ${address} is back. Listening for multicast on it again.`;
      if (wasAway) log({ level: 'info', event: 'interface-back', message });
    });
    this.close = () => unwatch?.();
  }
}
