import type { ServerStatus, Traffic } from '@rondocast/wire';
import { Counter, Gauge, Registry } from 'prom-client';

type Metric = readonly [name: string, help: string, read: (traffic: Traffic) => number];

const METRICS: readonly Metric[] = [
  ['viewers', 'Viewers who are watching or queued', (t) => t.viewers],
  ['queued_viewers', 'Viewers in a queue', (t) => t.queued],
  ['channels', 'Multicast groups that carry something', (t) => t.channelsInUse],
  ['requests_total', 'Requests to watch', (t) => t.requests],
  ['refused_total', 'Requests that were refused', (t) => t.refused],
  ['media_bytes_total', 'Bytes of the title in the multicast', (t) => t.mediaBytes],
  ['multicast_bytes_total', 'Multicast, with parity and headers down to IP', (t) => t.multicastBytes],
  ['repair_bytes_total', 'Bytes of the title sent over HTTP', (t) => t.repairBytes],
  ['mended_bytes_total', 'The part of those that mended the loss of multicast', (t) => t.mendedBytes],
  ['unicast_bytes_total', 'What players fetched, which plain HTTP would have sent', (t) => t.unicastBytes],
  ['late_objects_total', 'Objects that were sent late or not at all', (t) => t.lateObjects],
  ['gateway_packets_total', 'Packets that gateways received', (t) => t.gateways.packets],
  ['gateway_lost_packets_total', 'Packets that gateways missed', (t) => t.gateways.lostPackets],
  ['gateway_recovered_packets_total', 'Packets that FEC rebuilt', (t) => t.gateways.recoveredPackets],
  ['gateway_hash_failures_total', 'Files that failed their hash', (t) => t.gateways.hashFailures],
  ['gateway_stalls_total', 'Times that a viewer had to wait', (t) => t.gateways.stalls],
];

/** The status in Prometheus's text format. */
export async function metricsOf(status: ServerStatus): Promise<{ text: string; contentType: string }> {
  const registry = new Registry();
  const registers = [registry];
  for (const [name, help, read] of METRICS) {
    const settings = { name: `rondo_${name}`, help, labelNames: ['title'], registers };
    const metric = name.endsWith('_total') ? new Counter(settings) : new Gauge(settings);
    for (const title of status.titles) metric.inc({ title: title.name }, read(title));
  }
  const gauge = (name: string, help: string, value: number): void =>
    new Gauge({ name, help, registers }).set(value);
  gauge('rondo_uptime_seconds', 'Time since the server started', status.uptime);
  gauge('rondo_link_bits_per_second', 'The cap on all that is sent', status.linkBitsPerSecond ?? Infinity);
  gauge('process_resident_memory_bytes', 'Resident memory size in bytes', process.memoryUsage.rss());
  return { text: await registry.metrics(), contentType: registry.contentType };
}
