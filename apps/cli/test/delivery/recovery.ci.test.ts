import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { inNamespace, type Namespace } from './support/namespace.js';
import { eventually, shortFilm, twoHosts } from './support/topology.js';

const SERVER = 'http://10.77.0.1:4750';
/** A schedule multicasts even to one gateway. */
const TERMS = ['--protocol', 'patching'];

const health = async (host: Namespace, port: number) =>
  JSON.parse(await host.get(`http://127.0.0.1:${port}/health`));

/** Datagrams that the host's kernel has handed to a socket. Without a join, there are none. */
async function delivered(host: Namespace): Promise<number> {
  return Number(/^Udp: (\d+)/m.exec(await host.sh('cat /proc/net/snmp'))?.[1]);
}

test.concurrent.each([
  ['server', '10.77.0.1/24'],
  ['gateway', '10.77.0.2/24'],
  ['gateway', '10.77.0.3/24'],
] as const)("multicast returns by itself when the %s's interface is made again as %s", (end, address) =>
  inNamespace(async (hub) => {
    const hosts = await twoHosts(hub);
    const film = await shortFilm(hub, 40);
    const server = await hosts.server.serve('film', ...TERMS, '--interface', 'eth0', '--host', '0.0.0.0');
    const viewer = hosts.gateway.save('copy', SERVER);
    await eventually(async () => (await delivered(hosts.gateway)) > 50, 'multicast arrives');

    await hosts[end].sh('ip link delete eth0');
    await (end === 'server' ? server : viewer).printed(/is down or gone/);
    expect(await health(hosts.server, 4750)).toEqual(
      end === 'server'
        ? { status: 'failing', problems: [expect.stringContaining('10.77.0.1 is down or gone')] }
        : { status: 'ok' },
    );
    await hosts.plug(hosts[end], address);
    // The other host still has the old interface's hardware address, and would take seconds to notice.
    await Promise.all([hosts.server, hosts.gateway].map((host) => host.sh('ip neigh flush all')));
    await (end === 'server' ? server : viewer).printed(/is back/);
    const before = await delivered(hosts.gateway);
    expect(await health(hosts.server, 4750)).toEqual({ status: 'ok' });

    await film.saved(viewer);
    // Ten seconds of the film.
    expect((await delivered(hosts.gateway)) - before).toBeGreaterThan(350);
  }),
);

test.concurrent('an interface that is made again at once is noticed too', () =>
  inNamespace(async (hub) => {
    const remote = await hub.neighbour();
    const cable = `ip link add near address 02:00:00:00:00:01 type veth peer name far address 02:00:00:00:00:02 netns ${remote.pid}
      ip addr add 10.77.0.1/24 dev near; ip link set near up
      nsenter -t ${remote.pid} -n sh -ec 'ip addr add 10.77.0.2/24 dev far; ip link set far up'`;
    await hub.sh(
      `${cable}; timeout 20 sh -c 'until ip link show near | grep -q "state UP"; do sleep 0.1; done'`,
    );
    await shortFilm(hub);
    const server = await hub.serve('film', '--protocol', 'fpb', '--wait', '2s', '--interface', 'near');
    const url = /rondo:\S+/.exec((await server.printed(/rondo:\/\//)).stdout)?.[0] ?? '';
    const gateway = await remote.rondo('watch', url, '--interface', 'far').printed(/index.m3u8/);
    // While they are stopped, neither process can see that the interface was ever away.
    for (const { child } of [server, gateway]) child.kill('SIGSTOP');
    await hub.sh(`ip link delete near; ${cable}; sleep 2`);
    for (const { child } of [server, gateway]) child.kill('SIGCONT');
    const before = await delivered(remote);
    await eventually(async () => (await delivered(remote)) > before + 10, 'announcements arrive again');
  }),
);

test.concurrent('health says so when sends fail, and recovers when they work again', () =>
  inNamespace(async (host) => {
    await shortFilm(host);
    await host.serve('film', '--protocol', 'fpb', '--wait', '2s');
    await host.sh(
      `nft 'table ip test { chain output { type filter hook output priority 0; udp dport 4750 drop; }; }'`,
    );
    await eventually(
      async () => /is not being sent.*EPERM/.test((await health(host, 4750)).problems?.[0]),
      'health fails',
    );
    await host.sh('nft flush ruleset');
    await eventually(async () => (await health(host, 4750)).status === 'ok', 'health recovers');
  }),
);

test.concurrent('a restart is not blamed on the firewall', () =>
  inNamespace(async (host) => {
    const film = await shortFilm(host, 24);
    const flags = ['film', ...TERMS];
    const server = await host.serve(...flags);
    const viewer = host.save('copy');
    await eventually(async () => (await delivered(host)) > 100, 'multicast arrives');
    await server.stop('SIGKILL');
    await viewer.printed(/Lost the server/);
    await sleep(6000);
    await host.serve(...flags);
    await film.saved(viewer);
    expect(viewer.stderr).toContain('The server is back');
    expect(viewer.stderr).not.toMatch(/firewall|No multicast/);
  }),
);

test.concurrent('a server on port 6000, which fetch refuses, is reached', () =>
  inNamespace(async (host) => {
    const film = await shortFilm(host);
    await host.serve('film', '--port', '6000');
    await expect(host.get('http://127.0.0.1:6000/health')).rejects.toThrow('bad port');
    await film.saved(host.save('copy', 'http://127.0.0.1:6000'));
  }),
);

test.concurrent('a one-way gateway that starts before its network waits for it', () =>
  inNamespace(async (hub) => {
    const { server, gateway } = await twoHosts(hub);
    await shortFilm(hub);
    const serving = await server.serve('film', '--protocol', 'fpb', '--wait', '2s', '--interface', 'eth0');
    const url = /rondo:\S+/.exec((await serving.printed(/rondo:\/\//)).stdout)?.[0] ?? '';
    const watching = await gateway.rondo('watch', url).printed(/Waiting for the server.*--interface/);
    await gateway.sh('ip route add default dev eth0');
    await watching.printed(/film\/index.m3u8/);
  }),
);
