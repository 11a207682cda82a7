import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { bunny } from './support/media.js';
import { inNamespace } from './support/namespace.js';

const FIELDS = [
  'ip.len',
  'ip.ttl',
  'ip.dst',
  'rmt-lct.version',
  'rmt-lct.toi',
  'rmt-lct.codepoint',
  'xml.attribute',
  '_ws.malformed',
];

test.concurrent.each([
  ['0%', '0', 'rfc6726', 'urn:ietf:params:xml:ns:fdt'],
  ['10%', '5', 'rfc6726', 'urn:ietf:params:xml:ns:fdt'],
  ['0%', '0', '3gpp', 'urn:IETF:metadata:2005:FLUTE:FDT'],
])('tshark decodes the packets with --fec %s, FEC id %s and namespace %s', (fec, encodingId, name, urn) =>
  inNamespace(async (namespace) => {
    const decode = ['-d', 'udp.port==4750,alc', '-T', 'fields', ...FIELDS.flatMap((field) => ['-e', field])];
    const tshark = namespace.start([
      'tshark',
      '-n',
      '-i',
      'lo',
      '-f',
      'udp port 4750',
      '-c',
      '400',
      ...decode,
    ]);
    await tshark.printed(/Capturing on/);
    await namespace.serve(
      bunny(),
      '--protocol',
      'patching',
      '--fec',
      fec,
      '--ttl',
      '3',
      '--group',
      '239.200.0.0',
      '--fdt-namespace',
      name,
    );
    namespace.save('copy');
    const rows = (await tshark.output())
      .split('\n')
      .filter(Boolean)
      .map((line) => line.split('\t'));
    expect(rows).toHaveLength(400);
    for (const [length, ttl, group, version, , codepoint, , malformed] of rows) {
      expect(Number(length)).toBeLessThanOrEqual(1500);
      expect([ttl, version, codepoint]).toEqual(['3', '1', encodingId]);
      expect(group).toMatch(/^239\.200\.1\./);
      expect(malformed).toBe('');
    }
    // tshark reads a file table only if it has no parity.
    if (encodingId !== '0') return;
    const tables = rows.filter((row) => row[4] === '0').map((row) => row[6]);
    expect(tables.find(Boolean)).toMatch(new RegExp(`xmlns="${urn}".*Content-Location="rondo:`));
  }),
);

test.concurrent('30 groups on one port each get only their own packets, and a capped buffer is seen', () =>
  inNamespace(async (namespace) => {
    const { heard, bufferBytes } = await namespace.script('sockets.ts').json();
    expect(heard).toEqual(Array.from({ length: 30 }, (_, index) => [index]));
    expect(bufferBytes).toBe(Number(await readFile('/proc/sys/net/core/rmem_max', 'utf8')));
  }),
);

test.concurrent('without --interface, nothing leaves the host', () =>
  inNamespace(async (namespace) => {
    const remote = await namespace.neighbour();
    await namespace.sh(`ip link add name near type veth peer name far netns ${remote.pid}
      ip addr add 10.77.0.1/24 dev near; ip link set near up; ip route add default dev near`);
    await remote.sh('ip addr add 10.77.0.2/24 dev far; ip link set far up');
    await namespace.serve('--protocol', 'fpb', '--wait', '3s');
    const viewer = remote.save('far', 'http://10.77.0.1:4750');
    expect(await viewer.exited).toBe(2);
    expect(viewer.stderr).toContain('ECONNREFUSED');
    const [{ stats64 }] = JSON.parse(await remote.sh('sleep 3; ip -j -s link show far'));
    const { total } = JSON.parse(await namespace.get('http://127.0.0.1:4750/status'));
    expect(total.multicastBytes).toBeGreaterThan(50_000);
    expect(stats64.rx.bytes).toBeLessThan(5000);
  }),
);
