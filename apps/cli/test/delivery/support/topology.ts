// Hosts, cables and a router, all made of network namespaces that the test owns.
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { sha256, writeFilm } from '../../../../../packages/delivery/receiver/test/support/film.js';
import { hashesIn } from './media.js';
import type { Namespace, Running } from './namespace.js';

/** Makes a bridge in `hub`. The function that it gives plugs a host in, with an interface named eth0. */
export async function bridge(hub: Namespace) {
  // Without a querier, a bridge that snoops would stop forwarding to hosts whose joins it has forgotten.
  await hub.sh('ip link add switch type bridge mcast_snooping 0; ip link set switch up');
  return async (host: Namespace, address: string) => {
    const port = `port${host.pid}`;
    await hub.sh(
      `ip link add ${port} type veth peer name eth0 netns ${host.pid}; ip link set ${port} master switch up`,
    );
    await host.sh(`ip addr add ${address} dev eth0 ${address.includes(':') ? 'nodad' : ''}; ip link set eth0 up
      timeout 20 sh -c 'until ip link show eth0 | grep -q "state UP"; do sleep 0.1; done'`);
  };
}

/** A server's host and a gateway's, on one bridge. */
export async function twoHosts(hub: Namespace, addresses = ['10.77.0.1/24', '10.77.0.2/24']) {
  const [plug, server, gateway] = await Promise.all([bridge(hub), hub.neighbour(), hub.neighbour()]);
  await Promise.all([plug(server, addresses[0]), plug(gateway, addresses[1])]);
  return { plug, server, gateway };
}

/**
 * Joins two hosts, 10.77.0.1 and 10.78.0.2, by a router on which smcroute forwards the groups of 232.1/16 from the
 * first. A kernel that was built without multicast routing boots one that has it, as a process: User-mode Linux.
 */
export async function routedHosts(router: Namespace) {
  const [server, gateway] = await Promise.all([router.neighbour(), router.neighbour()]);
  const rules = [
    'phyint vec0 enable',
    'phyint vec1 enable',
    'mroute from vec0 source 10.77.0.1 group 232.1.0.0/16 to vec1',
  ];
  await writeFile(join(router.folder, 'smcroute.conf'), `${rules.join('\n')}\n`);
  const routing = `ip addr add 10.77.0.254/24 dev vec0; ip addr add 10.78.0.254/24 dev vec1
    ip link set vec0 up; ip link set vec1 up; echo 1 >/proc/sys/net/ipv4/ip_forward
    mount -t tmpfs none /run; smcrouted -N -n -l info -f ${router.folder}/smcroute.conf 2>&1`;
  const hosts = [server, gateway];
  if (existsSync('/proc/net/ip_mr_vif')) {
    for (const [index, { pid }] of hosts.entries())
      await router.sh(`ip link add vec${index} type veth peer name eth0 netns ${pid}`);
    await router.start(['unshare', '-m', 'sh', '-ec', routing]).printed(/Ready/);
  } else {
    const init = join(router.folder, 'init');
    await writeFile(
      init,
      `#!/bin/sh -e\nexport PATH=/usr/sbin:/usr/bin\nmount -t proc none /proc\n${routing}\n`,
      { mode: 0o755 },
    );
    await router.sh('ip tuntap add tap0 mode tap; ip tuntap add tap1 mode tap');
    const kernel = `linux.uml mem=64M rootfstype=hostfs ro init=${init} quiet con=null con0=null,fd:1 uml_dir=${router.folder}`;
    const cards = ['vec0:transport=tap,ifname=tap0', 'vec1:transport=tap,ifname=tap1'];
    // It runs as several processes, which a process namespace ends together.
    await router
      .start(['unshare', '--pid', '--kill-child', 'sh', '-c', `${kernel} ${cards.join(' ')}; exit`])
      .printed(/Ready/);
    for (const [index, { pid }] of hosts.entries())
      await router.sh(`ip link set tap${index} netns ${pid} name eth0`);
  }
  for (const [index, host] of hosts.entries()) {
    await host.sh(`ip addr add 10.${77 + index}.0.${1 + index}/24 dev eth0; ip link set eth0 up
      ip route add default via 10.${77 + index}.0.254
      timeout 20 sh -c 'until ip link show eth0 | grep -q "state UP"; do sleep 0.1; done'`);
  }
  return { server, gateway };
}

/** Writes a synthetic title named "film". Gives its bytes, and a check that a gateway saved all of them in `output`. */
export async function shortFilm({ folder }: Namespace, seconds = 8, bytesPerSecond = 50_000) {
  await writeFilm(join(folder, 'film'), { seconds, bytesPerSecond });
  const bytes = await readFile(join(folder, 'film/index.ts'));
  const size = 2 * bytesPerSecond;
  const hashes = Array.from({ length: seconds / 2 }, (_, index) =>
    sha256(bytes.subarray(index * size, (index + 1) * size)),
  );
  const saved = async (viewer: Running, output = 'copy') => {
    const summary = await viewer.json();
    expect(await hashesIn(join(folder, output))).toEqual(hashes);
    return { ...summary, multicastShare: summary.multicastBytes / summary.bytes };
  };
  return { bytes, saved };
}

/** Waits until `holds`. The limit only ends a test that would never pass. */
export async function eventually(holds: () => Promise<boolean>, what: string): Promise<void> {
  for (const until = Date.now() + 60_000; !(await holds()); await sleep(300)) {
    if (Date.now() > until) throw new Error(`never: ${what}`);
  }
}
