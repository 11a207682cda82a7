import type { Clock, Log, Platform } from '@rondocast/wire';

/** Failed sends are logged at most this often. */
const COMPLAINT_SECONDS = 60;
/** Only a sample of sends is checked, so one failure stands for this long. */
const FAILURE_SECONDS = 5;

/** Knows what keeps the server from sending, for the log and for `GET /health`. */
export class Health {
  readonly #clock: Clock;
  readonly #log: Log;
  #interfaceProblem: string | undefined;
  #senderProblem: string | undefined;
  #failure: { readonly problem: string; readonly at: number } | undefined;
  #quietUntil = -Infinity;

  constructor(clock: Clock, log: Log) {
    this.#clock = clock;
    this.#log = log;
  }

  /** Whole sentences. None if all is well. */
  get problems(): string[] {
    const failure = this.#failure;
    const sendProblem =
      failure && this.#clock.now() < failure.at + FAILURE_SECONDS ? failure.problem : undefined;
    return [this.#senderProblem, this.#interfaceProblem ?? sendProblem].filter(
      (problem) => problem !== undefined,
    );
  }

  /** Follows the interface of `address` until `signal` is aborted. The sender opens its socket again by itself. */
  watch(platform: Platform, address: string, signal: AbortSignal): void {
    const unwatch = platform.watchInterface?.(address, (current) => {
      this.#failure = undefined;
      if (current === address) {
        this.#interfaceProblem = undefined;
        const message = `The interface of ${address} is back. Multicast goes out on it again.`;
        return this.#log({ level: 'info', event: 'interface-back', message });
      }
      this.#interfaceProblem =
        current === undefined
          ? `The interface of ${address} is down or gone. Multicast resumes when it is back.`
          : `The interface of ${address} now has the address ${current}. Start the server again to use that.`;
      this.#log({ level: 'error', event: 'interface-lost', message: this.#interfaceProblem });
    });
    signal.addEventListener('abort', () => unwatch?.());
  }

  sendFailed(cause: string): void {
    const now = this.#clock.now();
    this.#failure = { problem: `Multicast is not being sent: ${cause}`, at: now };
    if (now < this.#quietUntil || this.#interfaceProblem) return;
    this.#quietUntil = now + COMPLAINT_SECONDS;
    this.#log({ level: 'error', event: 'send-failed', message: this.#failure.problem });
  }

  senderDied(cause: string): void {
    this.#senderProblem = `The thread that sends multicast has failed: ${cause}. Start the server again.`;
    this.#log({ level: 'error', event: 'sender-failed', message: this.#senderProblem });
  }
}
