import { InputError } from '@rondocast/model';
import { Redis } from 'ioredis';

/**
 * The name ends in the format version of its jobs, outcomes and videos, so that different versions never share a
 * queue.
 */
export const QUEUE = 'sweeps-1';
export const PREFIX = 'rondo';

export const videoKey = (digest: string): string => `${PREFIX}:${QUEUE}-video:${digest}`;

/** How to reach the Redis server that a sweep and its workers share. */
export interface RedisOptions {
  /** Such as `redis://:password@host:6379/0`, or `rediss://` for TLS. There is no default. */
  readonly url: string;
  /** Receives a sentence when the connection is lost or restored, when a job fails, and when no worker is running. */
  onNotice?(notice: string): void;
}

/** The host and port alone, since the URL may hold a password. */
function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.hostname && /^rediss?:$/.test(parsed.protocol)) return parsed.host;
  throw new InputError('the Redis URL must look like redis://host:6379');
}

const CONNECT_MILLISECONDS = 10_000;

/** Fails at once if Redis cannot be reached. A connection that is lost later is tried again for ever. */
export async function connect(options: RedisOptions): Promise<Redis> {
  const address = addressOf(options.url);
  let state: 'new' | 'up' | 'down' = 'new';
  const redis = new Redis(options.url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => (state === 'new' ? null : 1000),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('it does not answer')), CONNECT_MILLISECONDS);
      redis.on('error', reject);
      redis
        .connect()
        .then(() => redis.ping())
        .then(resolve, reject);
    });
  } catch (error) {
    if (redis.status !== 'end') redis.disconnect();
    const { message, code } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot use Redis at ${address}: ${message || code}`);
  } finally {
    clearTimeout(timer);
  }
  state = 'up';
  redis.on('reconnecting', () => {
    if (state === 'up') options.onNotice?.(`Lost Redis at ${address}. Trying again.`);
    state = 'down';
  });
  redis.on('ready', () => {
    if (state === 'down') options.onNotice?.(`Redis at ${address} is back.`);
    state = 'up';
  });
  return redis;
}
