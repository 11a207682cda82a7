// The requests of the gateway in version 0.1.0, in its order and at its pace, when no multicast reaches it.
import type { Platform } from '@rondocast/wire';
import { sha256 } from './film.js';

const REPORT = {
  multicastBytes: 0,
  repairBytes: 0,
  packets: 0,
  lostPackets: 0,
  recoveredPackets: 0,
  hashFailures: 0,
  stalls: 0,
};
const MARGIN_SECONDS = 2;

/** Plays the first `count` parts of a title. Says how many failed their hash, and how many came too late. */
export async function playAsReleased(
  { clock, fetch }: Pick<Platform, 'clock' | 'fetch'>,
  server: string,
  name: string,
  count: number,
) {
  const call = async (path: string, body?: object, signal?: AbortSignal) => {
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch(
      new URL(path, server),
      body ? { method: 'POST', body: JSON.stringify(body), headers, signal } : {},
    );
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
    return response;
  };
  const formats = [(await (await call('titles')).json()).format];
  const { format, id, parts } = await (await call(`titles/${name}`)).json();
  const update = await (await call(`titles/${name}/viewers`, { id, parts: parts.length })).json();
  formats.push(format, update.format);
  const origin = clock.now() - update.now + update.reception.play;
  const stop = new AbortController();
  const polling = (async () => {
    const known = { revision: update.revision, parts: parts.length, ended: true, report: REPORT };
    while (!stop.signal.aborted) await (await call(`viewers/${update.viewer}`, known, stop.signal)).json();
  })().catch((error) => stop.signal.aborted || Promise.reject(error));
  const longest = Math.max(...parts.map(({ start, end }: { start: number; end: number }) => end - start));
  let [offset, wrong, late] = [0, 0, 0];
  for (const { start, end, files } of parts.slice(0, count)) {
    await clock.sleep(origin + end - clock.now());
    for (const file of files) {
      const response = await call(`bytes/${id}?ranges=${offset}-${(offset += file.bytes)}`);
      if (sha256(new Uint8Array(await response.arrayBuffer())) !== file.sha256) wrong++;
    }
    if (clock.now() > origin + start + longest + MARGIN_SECONDS) late++;
  }
  stop.abort();
  await polling;
  await call(`viewers/${update.viewer}/leave`, { report: REPORT, complete: false });
  return { formats, wrong, late };
}
