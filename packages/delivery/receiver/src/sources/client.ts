import { InputError } from '@rondocast/model';
import { messageOf, type Messages, parseMessage, type Platform } from '@rondocast/wire';
import { OVER } from '../alarm.js';
import type { Settings } from '../settings.js';

/** Longer than the server holds a poll. */
const SILENCE_SECONDS = 30;

/** The codes of Node and OpenSSL for a certificate that is not trusted, out of date or made out to another name. */
const BAD_CERTIFICATE = /CERT|UNABLE_TO_(GET_ISSUER|VERIFY)/;

/** The server could not be reached, or it said no. */
export class ServerError extends InputError {
  /** 0 if there was no answer. */
  readonly status: number;
  /** Seconds. */
  readonly retryAfter: number | undefined;

  constructor(reason: string, status: number, retryAfter?: number) {
    super(reason, {}, status === 404 ? 'not-found' : 'invalid');
    this.status = status;
    this.retryAfter = retryAfter;
  }
}

/** The server answered, but not with a certificate that the gateway trusts. Trying again would not help. */
export class CertificateError extends InputError {}

export interface Call {
  /** Sent as JSON. Without it the request is a GET. */
  readonly body?: object;
  readonly signal?: AbortSignal;
  /** Seconds for which the server may be silent. */
  readonly timeout?: number;
}

/** HTTP to one server. Every failure is a `ServerError`, except a bad certificate at the first request. */
export class Client {
  readonly url: URL;
  readonly #platform: Platform;
  readonly #headers: Record<string, string>;
  readonly #ca: string | undefined;
  #hasAnswered = false;

  constructor(url: URL, { token, ca, platform }: Settings) {
    this.#ca = ca;
    this.url = url;
    this.#platform = platform;
    this.#headers = token === undefined ? {} : { Authorization: `Bearer ${token}` };
  }

  async *stream(
    path: string,
    { body, signal, timeout = SILENCE_SECONDS }: Call = {},
  ): AsyncGenerator<Uint8Array> {
    const { clock } = this.#platform;
    const call = new AbortController();
    const watch = new AbortController();
    const abort = (): void => call.abort(OVER);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    let heardAt = clock.now();
    let finished = false;
    void (async () => {
      while (!watch.signal.aborted && clock.now() < heardAt + timeout) {
        await clock.sleep(Math.max(0.01, heardAt + timeout - clock.now()), watch.signal);
      }
      if (!watch.signal.aborted) call.abort(new Error('it does not answer'));
    })();
    try {
      const response = await this.#platform.fetch(new URL(path, this.url), {
        method: body ? 'POST' : 'GET',
        headers: body ? { ...this.#headers, 'Content-Type': 'application/json' } : this.#headers,
        body: body && JSON.stringify(body),
        signal: call.signal,
        ca: this.#ca,
      });
      this.#hasAnswered = true;
      if (!response.ok) throw await this.#refusal(response);
      for await (const chunk of response.body ?? []) {
        heardAt = clock.now();
        yield chunk;
      }
      finished = true;
    } catch (error) {
      throw error instanceof ServerError ? error : this.#failure(error);
    } finally {
      signal?.removeEventListener('abort', abort);
      watch.abort(OVER);
      if (!finished) abort();
    }
  }

  async bytes(path: string, call?: Call): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this.stream(path, call)) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  async ask<Kind extends keyof Messages>(kind: Kind, path: string, call?: Call): Promise<Messages[Kind]> {
    const text = (await this.bytes(path, call)).toString();
    try {
      return parseMessage(kind, JSON.parse(text));
    } catch (error) {
      throw error instanceof InputError
        ? error
        : new InputError(`${this.url.href} is not a Rondocast server`);
    }
  }

  #failure(error: unknown): InputError {
    const { origin, protocol } = this.url;
    const { code = '' } = error as { code?: string };
    // Later on, it is an outage like any other, which the operator can mend while players wait.
    if (BAD_CERTIFICATE.test(String(code)) && !this.#hasAnswered) {
      const remedy =
        code === 'ERR_TLS_CERT_ALTNAME_INVALID'
          ? 'Use a name or address that the certificate has'
          : "Give the server's certificate, or that of its authority, with --ca";
      return new CertificateError(`${origin} is not trusted: ${messageOf(error).trim()}. ${remedy}`);
    }
    const [isPlain, isSecure] = [code === 'EPROTO', code === 'ECONNRESET' && protocol === 'http:'];
    const other = isPlain
      ? 'it does not speak TLS. Try http://'
      : `${messageOf(error)}. If it has TLS, use https://`;
    const cause = (isPlain || isSecure) && !this.#hasAnswered ? other : messageOf(error);
    return new ServerError(`cannot reach ${origin}: ${cause}`, 0);
  }

  async #refusal(response: Response): Promise<ServerError> {
    const { status } = response;
    try {
      const { error, retryAfter } = parseMessage('failure', await response.json());
      return new ServerError(error, status, retryAfter);
    } catch {
      return new ServerError(
        `${this.url.href} answers HTTP ${status}, and not as a Rondocast server`,
        status,
      );
    }
  }
}
