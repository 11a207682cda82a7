import { join } from 'node:path';
import { freePort, repositoryRoot, shell, whileServing } from '@rondocast/testing';
import { expect } from 'vitest';

/** A named protocol multicasts even to one gateway. It stays inside a namespace, and each process is ended by its id. */
const SERVE_AND_WATCH = `
  ip link set lo up
  until_up() { for _ in $(seq 300); do "$NODE" -e "fetch('$1').then((r) => process.exit(r.ok ? 0 : 1), () => process.exit(1))" && return; sleep 0.2; done; return 1; }
  "$RONDO" serve --cache cache --protocol cbhd --wait 2s >/dev/null & server=$!
  trap 'kill $server $gateway; wait' EXIT
  until_up http://127.0.0.1:4750/health
  "$RONDO" watch http://127.0.0.1:4750 >/dev/null & gateway=$!
  until_up http://127.0.0.1:4751/
  timeout 120 "$RONDO" watch http://127.0.0.1:4750 --output copy --json
`;

/** An installed `rondo` has its samples, worker, WebAssembly and pages. */
export async function expectWorkingCommand(rondo, cwd) {
  const json = (...args) => JSON.parse(shell(cwd, rondo, [...args, '--json']));
  expect(json('compare', '--only', 'auto,cbhd').results).toMatchObject([{ stalls: 0 }, { stalls: 0 }]);
  expect(
    json('sweep', join(repositoryRoot, 'examples/sweep.yaml'), '--jobs', '2').rows.length,
  ).toBeGreaterThan(3);

  const received = JSON.parse(
    shell(cwd, 'unshare', ['-n', 'bash', '-ec', SERVE_AND_WATCH], { RONDO: rondo, NODE: process.execPath }),
  );
  expect(received.complete).toBe(true);
  expect(received.multicastBytes).toBeGreaterThan(0);

  const port = await freePort();
  const url = `http://127.0.0.1:${port}/`;
  await whileServing({ command: rondo, args: ['web', '--port', String(port)], cwd, url }, async () => {
    const files = [...(await (await fetch(url)).text()).matchAll(/(?:src|href)="([\w.-]+\.(?:js|css))"/g)];
    expect(files.length).toBeGreaterThan(1);
    for (const [, file] of files) expect((await fetch(url + file)).status, file).toBe(200);
  });
}
