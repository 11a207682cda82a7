import { expect, test } from 'vitest';
import { inNamespace, type Namespace, type Running } from './support/namespace.js';
import { eventually, routedHosts, shortFilm, twoHosts } from './support/topology.js';

const TERMS = ['--protocol', 'fpb', '--wait', '2s'];

const oneWayUrl = async (server: Running) =>
  /rondo:[^\s']+/.exec((await server.printed(/rondo:\/\//)).stdout)?.[0] ?? '';

/** The kernel's list of source-specific joins comes to match `pattern`. */
const joinsWithSource = (host: Namespace, list: string, pattern: RegExp) =>
  eventually(async () => pattern.test(await host.sh(`cat /proc/net/${list}`)), 'a join names its source');

test.concurrent(
  'source-specific multicast crosses a router, both to a gateway that asks and to one that cannot',
  () =>
    inNamespace(async (router) => {
      const { server, gateway } = await routedHosts(router);
      const film = await shortFilm(router);
      const flags = ['film', ...TERMS, '--interface', 'eth0', '--group', '232.1.0.0'];
      // With the default TTL the router forwards nothing, which shows that there is no way around it.
      const shortRange = await server.serve(...flags);
      const doctor = gateway.rondo('doctor', 'http://10.77.0.1:4750');
      expect(await doctor.exited).toBe(1);
      expect(doctor.stdout).toMatch(/Multicast +FAILED.*--ttl is 1, which passes no router/s);
      await shortRange.stop();

      const url = await oneWayUrl(await server.serve(...flags, '--ttl', '2'));
      expect(url).toMatch(/^rondo:\/\/10\.77\.0\.1@232\.1\.0\.0:4750\//);
      const viewers = [
        gateway.save('copy', 'http://10.77.0.1:4750'),
        gateway.save('heard', url, '--interface', 'eth0'),
      ];
      await joinsWithSource(gateway, 'mcfilter', /eth0 +0xe80101\w\w +0x0a4d0001 +[1-9]/);
      expect((await film.saved(viewers[0])).multicastShare).toBeGreaterThan(0.9);
      expect((await film.saved(viewers[1], 'heard')).multicastShare).toBe(1);
    }),
);

test.concurrent.each([
  ['by default', [], /^ff18::80[\da-f]{2}:/],
  ['source-specific', ['--group', 'ff38::8100:0'], /^ff38::8100:/],
])('an interface with only IPv6 carries HTTP and multicast, %s', (_, flags, group) =>
  inNamespace(async (hub) => {
    const hosts = await twoHosts(hub, ['fd77::1/64', 'fd77::2/64']);
    const film = await shortFilm(hub);
    const server = await hosts.server.serve('film', ...TERMS, '--interface', 'eth0', ...flags);
    const url = await oneWayUrl(server);
    expect(server.stdout).toContain("rondo watch 'http://[fd77::1]:4750'");
    const viewers = [
      hosts.gateway.save('copy', 'http://[fd77::1]:4750'),
      hosts.gateway.save('heard', url, '--interface', 'eth0'),
    ];
    if (flags.length > 0) await joinsWithSource(hosts.gateway, 'mcfilter6', /eth0 +ff38\w+ +fd770+1 +[1-9]/);
    expect((await film.saved(viewers[0])).multicastShare).toBeGreaterThan(0.9);
    expect((await film.saved(viewers[1], 'heard')).multicastShare).toBe(1);
    const { titles } = JSON.parse(await hosts.gateway.get('http://[fd77::1]:4750/status'));
    expect(titles[0].session.group).toMatch(group);
    expect(await hosts.server.sh('cat /proc/net/snmp6')).toMatch(/Ip6FragCreates\s+0\n/);
  }),
);

test.concurrent(
  'default groups lie in 239.192.0.0/14, and packets carry the session number that was set',
  () =>
    inNamespace(async (host) => {
      await shortFilm(host);
      const fields = ['-d', 'udp.port==4750,alc', '-T', 'fields', '-e', 'ip.dst', '-e', 'rmt-lct.tsi'];
      const tshark = await host
        .start(['tshark', '-n', '-i', 'lo', '-f', 'udp port 4750', '-c', '300', ...fields])
        .printed(/Capturing on/);
      const server = await host.serve('film', ...TERMS, '--tsi', '4321');
      const rows = (await tshark.output())
        .trim()
        .split('\n')
        .map((row) => row.split('\t'));
      const { session } = JSON.parse(await host.get('http://127.0.0.1:4750/status')).titles[0];
      for (const [group] of rows) expect(group).toMatch(/^239\.19[2-5]\./);
      expect(new Set(rows.filter(([group]) => group === session.group).map(([, tsi]) => tsi))).toEqual(
        new Set(['4321']),
      );
      expect(session.tsi).toBe(4321);
      expect(server.stderr).toContain(`from group ${session.group}, as session 4321`);
    }),
);

test.concurrent('packets that are sent in batches arrive as packets of their own', () =>
  inNamespace(async (hub) => {
    const hosts = await twoHosts(hub);
    const film = await shortFilm(hub, 4, 3e6);
    await hosts.server.serve('film', '--protocol', 'patching', '--interface', 'eth0');
    const { multicastShare, hashFailures, packets } = await film.saved(
      hosts.gateway.save('copy', 'http://10.77.0.1:4750'),
    );
    const sends = Number(/^Udp: \d+ \d+ \d+ (\d+)/m.exec(await hosts.server.sh('cat /proc/net/snmp'))?.[1]);
    console.log('batches', { sends, packets, multicastShare });
    expect([hashFailures, multicastShare > 0.5]).toEqual([0, true]);
    expect(sends).toBeLessThan((0.75 * film.bytes.length) / 1400);
  }),
);
