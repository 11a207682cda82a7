// The unit files in examples/systemd.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { repositoryRoot } from '@rondocast/testing';
import { expect, test } from 'vitest';
import { BASE, GATEWAY } from './support/films.js';
import { decoded } from './support/media.js';
import { inNamespace } from './support/namespace.js';

const unitOf = (end: string) => join(repositoryRoot, `examples/systemd/rondo-${end}.service`);

/** The arguments that a unit gives to `rondo`, with its absolute paths moved into `folder`. */
async function argumentsOf(end: string, folder: string): Promise<string[]> {
  const text = (await readFile(unitOf(end), 'utf8')).replaceAll('\\\n', ' ');
  const [, command] = /^ExecStart=\/usr\/bin\/env rondo (.*)/m.exec(text) ?? [];
  return command.split(/ +/).map((word) => (word.startsWith('/') ? join(folder, word) : word));
}

test.concurrent.each(['server', 'gateway'])("systemd accepts the %s's unit with no warning", (end) =>
  inNamespace(async (namespace) => {
    const verify = namespace.start(['systemd-analyze', 'verify', '--recursive-errors=no', unitOf(end)]);
    expect([await verify.exited, verify.stdout, verify.stderr]).toEqual([0, '', '']);
  }),
);

test.concurrent("the units' own commands deliver a film", () =>
  inNamespace(async (namespace) => {
    const gateway = namespace.rondo(...(await argumentsOf('gateway', namespace.folder)));
    await namespace.sh(`${BASE}
      mkdir -p srv/films var/lib/rondo; cp base.mp4 srv/films/film.mp4
      ip link add eth0 type veth peer name far; ip address add 10.0.0.5/24 dev eth0
      ip link set eth0 up; ip link set far up`);
    const server = namespace.rondo(...(await argumentsOf('server', namespace.folder)));
    await Promise.all([server.printed(/rondo watch/), gateway.printed(/film\/index.m3u8/)]);
    const { pictures } = await decoded(namespace, `${GATEWAY}/film/index.m3u8`);
    expect(pictures).toEqual((await decoded(namespace, 'base.mp4')).pictures);
    expect([await gateway.stop(), await server.stop()]).toEqual([0, 0]);
  }),
);
