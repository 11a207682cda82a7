import { expect, test } from 'vitest';
import { inNamespace, type Namespace } from './support/namespace.js';
import { twoHosts } from './support/topology.js';

async function doctor(host: Namespace, ...args: string[]) {
  const command = host.rondo('doctor', 'http://10.77.0.1:4750', '--json', ...args);
  const code = await command.exited;
  const { findings } = JSON.parse(command.stdout) as { findings: { check: string }[] };
  return { code, ...Object.fromEntries(findings.map((finding) => [finding.check, finding])) };
}

const [ok, token] = [{ verdict: 'ok' }, ['--token', 'open-sesame']];
const failed = (remedy: RegExp) => ({ verdict: 'failed', remedy: expect.stringMatching(remedy) });

test.concurrent('it follows a way from no server to a sound one', () =>
  inNamespace(async (hub) => {
    const { server, gateway } = await twoHosts(hub);
    expect(await doctor(gateway)).toMatchObject({ code: 1, http: failed(/TCP port 4750/) });
    const local = await server.serve('--host', '0.0.0.0');
    expect(await doctor(gateway)).toMatchObject({
      code: 1,
      multicast: failed(/loopback interface only. Give it --interface.$/),
    });
    await local.stop();
    await server.serve('--interface', 'eth0', '--encrypt', ...token);
    expect(await doctor(gateway, '--token', 'wrong')).toMatchObject({
      code: 1,
      http: ok,
      token: failed(/--token/),
    });
    await gateway.filter('udp dport 4750 drop');
    expect(await doctor(gateway, ...token)).toMatchObject({
      code: 1,
      token: ok,
      multicast: failed(/UDP port 4750/),
    });
    await gateway.sh('nft flush ruleset');
    const sound = await doctor(gateway, ...token);
    expect(sound).toMatchObject({
      code: 0,
      http: ok,
      token: ok,
      server: ok,
      multicast: ok,
      loss: ok,
      mtu: ok,
    });
    const granted = Number(await gateway.sh('cat /proc/sys/net/core/rmem_max'));
    expect(sound).toMatchObject({ buffers: { verdict: granted < 2 ** 20 ? 'warning' : 'ok' } });
  }),
);

test.concurrent('it measures loss, and the MTU that it advises works', () =>
  inNamespace(async (hub) => {
    const { server, gateway } = await twoHosts(hub);
    const first = await server.serve('--interface', 'eth0');
    await gateway.filter('udp dport 4750 numgen inc mod 10 == 0 drop');
    const detail = '40 of 400 packets were lost (10.0%).';
    expect(await doctor(gateway)).toMatchObject({ code: 0, loss: { verdict: 'warning', detail }, mtu: ok });
    await gateway.sh('nft flush ruleset');
    await hub.sh(`ip link set port${gateway.pid} mtu 1420`);
    expect(await doctor(gateway)).toMatchObject({ code: 1, loss: ok, mtu: failed(/--mtu 1400/) });
    await first.stop();
    await server.serve('--interface', 'eth0', '--mtu', '1400');
    expect(await doctor(gateway)).toMatchObject({ code: 0, mtu: ok });
  }),
);

test.concurrent('it sees NAT', () =>
  inNamespace(async (router) => {
    const container = await router.neighbour();
    const { server, plug } = await twoHosts(await router.neighbour());
    await plug(router, '10.77.0.3/24');
    await router.sh(`ip link add inside type veth peer name eth0 netns ${container.pid}
      ip addr add 10.79.0.1/24 dev inside; ip link set inside up; echo 1 >/proc/sys/net/ipv4/ip_forward
      nft 'table ip nat { chain out { type nat hook postrouting priority 100; oifname eth0 masquerade; }; }'`);
    await container.sh(
      'ip addr add 10.79.0.2/24 dev eth0; ip link set eth0 up; ip route add default via 10.79.0.1',
    );
    await server.serve('--interface', 'eth0');
    expect(await doctor(container)).toMatchObject({
      code: 1,
      multicast: failed(/sees this machine as 10.77.0.3.*NAT/),
    });
  }),
);
