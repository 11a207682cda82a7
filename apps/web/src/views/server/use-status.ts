import type { ServerStatus } from '@rondocast/wire';
import { useEffect, useState } from 'preact/hooks';

export interface StatusHistory {
  /** The answers so far, oldest first. */
  readonly history: readonly ServerStatus[];
  readonly error?: string;
}

const POLL_MILLISECONDS = 1000;
const TIMEOUT_MILLISECONDS = 5000;
const MOST_ANSWERS = 600;

/** Where a server at `address` gives its status. Nothing if that is not a plain web address. */
export function statusUrl(address: string): string | undefined {
  try {
    const { protocol, origin, pathname, username } = new URL(
      address.includes('://') ? address : `http://${address}`,
    );
    return /^https?:$/.test(protocol) && !username
      ? `${origin}${pathname.replace(/\/(status\/?)?$/, '')}/status`
      : undefined;
  } catch {
    return undefined;
  }
}

function isStatus(body: unknown): body is ServerStatus {
  const { format, total, titles } = (body ?? {}) as Partial<ServerStatus>;
  return (
    format === 'rondo.status/1' &&
    Array.isArray(titles) &&
    [total, ...(titles as ServerStatus['titles'])].every((part) => part?.gateways)
  );
}

async function ask(url: string, token: string): Promise<ServerStatus | { error: string; final?: boolean }> {
  const headers = token ? { Authorization: `Bearer ${token}` } : undefined;
  const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
  const response = await fetch(url, { headers, signal, cache: 'no-store', credentials: 'omit' }).catch(
    () => undefined,
  );
  if (!response) {
    const local = /^(localhost|127\.|\[::1\])/.test(location.hostname);
    const advice = local
      ? 'Is "rondo serve" running there?'
      : 'A server answers only a page that comes from localhost, as with "rondo web".';
    return { error: `No answer from ${url}. ${advice}` };
  }
  if (response.status === 401)
    return { error: token ? 'The server refuses this token.' : 'The server needs its token.', final: true };
  if (!response.ok) return { error: `${url} answers with status ${response.status}.` };
  const body: unknown = await response.json().catch(() => undefined);
  return isStatus(body)
    ? body
    : { error: `${url} is not the status of a Rondocast server of this version.`, final: true };
}

/** Polls `url` each second, and keeps the history while the server is unreachable. A new `attempt` clears it. */
export function useStatus(url: string | undefined, token: string, attempt: unknown): StatusHistory {
  const [watch, setWatch] = useState<StatusHistory>({ history: [] });
  useEffect(() => {
    setWatch({ history: [] });
    if (url === undefined) return undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let wanted = true;
    const poll = async (): Promise<void> => {
      const answer = await ask(url, token);
      if (!wanted) return;
      setWatch(({ history }) => {
        if (!isStatus(answer)) return { history, error: answer.error };
        const restarted = answer.uptime < (history.at(-1)?.uptime ?? 0);
        return { history: [...(restarted ? [] : history.slice(1 - MOST_ANSWERS)), answer] };
      });
      if (isStatus(answer) || !answer.final) timer = setTimeout(() => void poll(), POLL_MILLISECONDS);
    };
    void poll();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [url, token, attempt]);
  return watch;
}
