import { type Chart, figureChart, type Point } from '@rondocast/charts';
import { formatBitRate, formatBits, formatDuration } from '@rondocast/model';
import { countedWithCommas, percent, saving } from '@rondocast/presentation/numbers';
import type { ServerStatus, TitleStatus, Traffic } from '@rondocast/wire';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { ChartCard } from '../../parts/chart.js';
import { Card, Stats } from '../../parts/page.js';
import { type Column, SaveTable, Table } from '../../parts/table.js';

const bytes = (count: number): string => formatBits(8 * count);
const sent = ({ multicastBytes, repairBytes }: Traffic): number => multicastBytes + repairBytes;

function loss({ gateways: { packets, lostPackets } }: Traffic): string {
  return packets + lostPackets > 0 ? percent(lostPackets / (packets + lostPackets)) : '–';
}

const COLUMNS: Column<TitleStatus>[] = [
  { header: 'Title', cell: ({ name }) => <span class="name">{name}</span> },
  { header: 'Viewers', cell: ({ viewers }) => viewers },
  { header: 'Channels', cell: ({ channelsInUse }) => channelsInUse },
  { header: 'Rate', cell: ({ bitsPerSecond }) => formatBitRate(bitsPerSecond) },
  { header: 'Loss', cell: loss },
  { header: 'By HTTP', cell: ({ repairBytes }) => bytes(repairBytes) },
  { header: 'Sent', cell: (title) => bytes(sent(title)) },
  { header: 'Fetched by players', cell: ({ unicastBytes }) => bytes(unicastBytes) },
  { header: 'Length', cell: ({ length }) => formatDuration(length) },
  { header: 'Protocol', words: true, cell: ({ protocol, state }) => `${protocol}, ${state}` },
];

/** Rates are taken over this many answers, since a server sends in bursts. */
const SMOOTHING = 3;

function bandwidthChart(history: readonly ServerStatus[]): Chart {
  const rates = (key: 'unicastBytes' | 'multicastBytes' | 'repairBytes'): Point[] =>
    history.slice(1).map(({ uptime, total }, previous) => {
      const before = history[Math.max(0, previous + 1 - SMOOTHING)];
      return { x: uptime, y: Math.max(0, (8 * (total[key] - before.total[key])) / (uptime - before.uptime)) };
    });
  const [first, last] = [history[0].uptime, history[history.length - 1].uptime];
  const series = [
    { name: 'plain HTTP would cost', style: 'backdrop', points: rates('unicastBytes') },
    { name: 'multicast', style: 'step', points: rates('multicastBytes') },
    { name: 'HTTP', style: 'step', points: rates('repairBytes') },
  ] as const;
  const quiet = series.every(({ points }) => points.every(({ y }) => !(y > 1000)));
  return figureChart({
    title: 'Bandwidth against plain HTTP',
    subtitle: 'Multicast counts parity and headers. Plain HTTP would send all that the players fetched.',
    x: { label: 'Since the server started', unit: 'duration', domain: [first, Math.max(last, first + 30)] },
    y: { unit: 'bitRate', domain: quiet ? [0, 1e6] : undefined },
    height: 260,
    series,
  });
}

export function TrafficCards({ history }: { history: readonly ServerStatus[] }): VNode {
  const { total, titles, linkBitsPerSecond: link } = history[history.length - 1];
  const { gateways } = total;
  const chart = useMemo(() => bandwidthChart(history), [history]);
  const records = titles.map(({ gateways: heard, ...title }) => {
    const { packets, lostPackets, recoveredPackets, stalls } = heard;
    return { ...title, packets, lostPackets, recoveredPackets, stalls };
  });
  return (
    <>
      <section class="card verdict" aria-label="Totals">
        <Stats
          items={[
            ['Viewers', String(total.viewers), `${total.queued} queued, ${total.refused} refused`],
            [
              'Channels in use',
              String(total.channelsInUse),
              `${formatBitRate(total.bitsPerSecond)}${link ? ` of ${formatBitRate(link)}` : ''}`,
            ],
            ['Packet loss', loss(total), `${bytes(total.mendedBytes)} mended`],
            [
              'Saving',
              saving(total.unicastBytes > 0 ? 1 - sent(total) / total.unicastBytes : null),
              `${bytes(sent(total))} against ${bytes(total.unicastBytes)}`,
            ],
          ]}
        />
        <p>
          {countedWithCommas(total.requests, 'request')} so far. Gateways report{' '}
          {countedWithCommas(gateways.lostPackets, 'lost packet')}, of which FEC rebuilt{' '}
          {gateways.recoveredPackets}, and {countedWithCommas(gateways.stalls, 'stall')}.{' '}
          {countedWithCommas(total.lateObjects, 'object')} left late.
        </p>
      </section>
      <ChartCard chart={chart} name="server-bandwidth" />
      <Card title="Titles" actions={<SaveTable name="titles" records={records} />}>
        <Table label="Titles" columns={COLUMNS} rows={titles} />
      </Card>
    </>
  );
}
