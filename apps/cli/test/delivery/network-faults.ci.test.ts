import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rondoBin } from '@rondocast/testing';
import { expect, test, vi } from 'vitest';
import { bunny, bunnyHashes, hashesIn } from './support/media.js';
import { inNamespace, type Namespace, NODE, type Running } from './support/namespace.js';

// They mostly wait.
vi.setConfig({ maxConcurrency: 8 });

const TERMS = ['--protocol', 'cbhd', '--wait', '3s'];

async function wholeCopy(label: string, namespace: Namespace, viewer: Running) {
  const summary = await viewer.json();
  expect(await hashesIn(join(namespace.folder, 'copy'))).toEqual(await bunnyHashes());
  const { packets, lostPackets, repairBytes, bytes, stalls } = summary;
  const figures = { stalls, loss: lostPackets / (packets + lostPackets), repair: repairBytes / bytes };
  console.log(label, figures);
  return figures;
}

test.concurrent.each([
  ['1% random loss', 'numgen random mod 100 < 1', 0.01],
  ['5% random loss', 'numgen random mod 100 < 5', 0.05],
  ['20% random loss', 'numgen random mod 100 < 20', 0.2],
  ['5% loss in bursts of 20', 'numgen inc mod 400 >= 380', 0.05],
])('%s gives a whole copy', (label, rule, share) =>
  inNamespace(async (namespace) => {
    await namespace.filter(`udp dport 4750 ${rule} drop`);
    await namespace.serve(bunny(), ...TERMS);
    const { stalls, loss, repair } = await wholeCopy(label, namespace, namespace.save('copy'));
    if (share <= 0.05) expect(stalls).toBe(0);
    expect(loss).toBeGreaterThan(share / 3);
    expect(repair).toBeLessThan(share + 0.15);
  }),
);

test.concurrent('with multicast blocked, the gateway says so and falls back to HTTP', () =>
  inNamespace(async (namespace) => {
    await namespace.filter('ip daddr 224.0.0.0/4 drop');
    await namespace.serve(bunny(), ...TERMS);
    const viewer = namespace.save('copy');
    expect(await wholeCopy('blocked', namespace, viewer)).toMatchObject({ stalls: 0, repair: 1 });
    expect(viewer.stderr).toMatch(/No multicast is arriving on 127.0.0.1.*Falling back to HTTP/);
  }),
);

test.concurrent(
  'a link with delay, jitter, reordering and duplicates, to a gateway whose clock is wrong',
  () =>
    inNamespace(async (namespace) => {
      // Delay is added in user space, between two tap devices, since not every kernel has netem.
      const hub = join(namespace.folder, 'hub');
      await namespace.sh('ip tuntap add near mode tap; ip tuntap add far mode tap');
      namespace.start(['vde_switch', '--hub', '--tap', 'near', '--sock', hub]);
      await namespace.sh('timeout 60 sh -c "until test -S hub/ctl; do sleep 0.1; done"');
      namespace.start(['wirefilter', '-v', `${hub}:tap://far`, '-d', '100+50', '-D', '5', '-N']);
      await namespace.sh(
        'ip link set far up; timeout 60 sh -c "until ip link show far | grep -q LOWER_UP; do sleep 0.1; done"',
      );
      const remote = await namespace.neighbour();
      await namespace.sh(
        `ip link set far netns ${remote.pid}; ip addr add 10.77.0.1/24 dev near; ip link set near up`,
      );
      await remote.sh('ip addr add 10.77.0.2/24 dev far; ip link set far up');
      await remote.filter('udp dport 4750 counter');

      const server = await namespace.serve(bunny(), ...TERMS, '--interface', 'near');
      expect(server.stdout).toContain('rondo watch http://10.77.0.1:4750');
      const node = [...NODE, '--import', fileURLToPath(new URL('support/wrong-clock.js', import.meta.url))];
      const watch = ['watch', 'http://10.77.0.1:4750', '--output', 'copy', '--json'];
      const viewer = remote.start([...node, rondoBin, ...watch]);
      const { stalls, repair } = await wholeCopy('delayed', namespace, viewer);
      expect(viewer.stderr).toContain('Listening for multicast on interface 10.77.0.2');
      expect(stalls).toBe(0);
      expect(repair).toBeLessThan(0.15);
      // More came in than was sent, so the faults were really there.
      const { total } = JSON.parse(await remote.get('http://10.77.0.1:4750/status'));
      expect(Number(/bytes (\d+)/.exec(await remote.sh('nft list ruleset'))?.[1])).toBeGreaterThan(
        total.multicastBytes,
      );
    }),
);

test.concurrent('a one-way link needs no word from the gateway', () =>
  inNamespace(async (namespace) => {
    await namespace.filter('tcp dport 4750 drop', 'udp dport 4750 numgen random mod 100 < 1 drop');
    const server = await namespace.serve(bunny(), '--protocol', 'llbe', '--wait', '3s');
    const [, url, ...flags] = /watch (rondo:\S+) (\S+) (\S+)/.exec(server.stdout) ?? [];
    expect(await wholeCopy('one way', namespace, namespace.save('copy', url, ...flags))).toMatchObject({
      repair: 0,
    });
  }),
);

test.concurrent('two servers on the same groups and port do not mix their packets', () =>
  inNamespace(async (namespace) => {
    const same = ['--protocol', 'patching', '--group', '239.200.0.0'];
    await Promise.all([namespace.serve(bunny(), ...same), namespace.serve(...same, '--host', '127.0.0.2')]);
    const viewers = [namespace.save('copy'), namespace.save('other', 'http://127.0.0.2:4750')];
    await wholeCopy('two servers', namespace, viewers[0]);
    for (const viewer of viewers) {
      const { hashFailures, multicastBytes, bytes } = await viewer.json();
      expect(hashFailures).toBe(0);
      expect(multicastBytes / bytes).toBeGreaterThan(0.8);
    }
  }),
);
