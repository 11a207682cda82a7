import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { writeFilm } from '../../../../packages/delivery/receiver/test/support/film.js';
import { capture } from './support/capture.js';
import { inNamespace } from './support/namespace.js';

/** Loops the title on one channel. Its design blocks the thread for longer than the sender usually has in hand. */
const SLOW_PROTOCOL = `export const protocols = [{ name: 'slow', summary: 'Plans slowly', options: {}, design({ video: { length } }) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5000);
  const tune = (time) => {
    const play = length * Math.ceil(time / length);
    return { play, listens: [{ channel: 0, start: play, end: play + length }] };
  };
  const createScheduler = (output) => {
    let start = 0;
    const advance = (time) => {
      for (; start < time; start += length) output.send({ channel: 0, start, end: start + length, from: 0, to: length });
    };
    return { advance, request: ({ viewer, time }) => output.admit(viewer, tune(time)) };
  };
  return { options: {}, guarantees: { wait: length, maxChannels: 1 }, tune, createScheduler };
} }];`;

test('a title stays on the air, packet for packet, while new ones are planned for seconds', () =>
  inNamespace(async (host) => {
    const names = ['films/a', 'b', 'c'];
    for (const name of names)
      await writeFilm(join(host.folder, name), { seconds: 20, bytesPerSecond: 100_000 });
    await writeFile(join(host.folder, 'slow.mjs'), SLOW_PROTOCOL);
    const stop = await capture(host);
    const server = await host.serve('films', '--plugin', 'slow.mjs', '--protocol', 'slow');
    await host.sh('mv b c films');
    await server.printed(/(Serving .*){3}/s);
    await sleep(3000);
    const times = (await stop()).packets
      .filter(({ multicast, bytes }) => multicast && bytes > 1400)
      .map(({ time }) => time);
    const gaps = times.slice(1).map((time, before) => time - times[before]);
    // The first title went out while both of the others were planned.
    expect(times[times.length - 1] - times[0]).toBeGreaterThan(10);
    expect(Math.max(...gaps)).toBeLessThan(0.25);
    expect(JSON.parse(await host.get('http://127.0.0.1:4750/status')).total.lateObjects).toBe(0);
  }));
