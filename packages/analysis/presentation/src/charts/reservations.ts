import type { AdmittedStream, Link } from '@rondocast/admission';
import { type Chart, figureChart } from '@rondocast/charts';
import { formatBitRate } from '@rondocast/model';

/** What the admitted streams reserve over time, under the link's capacity. */
export function reservationChart(
  { envelopes, fps }: Link,
  streams: readonly AdmittedStream[],
  capacity: number,
): Chart {
  const changes = new Map([[0, 0]]);
  const change = (frame: number, bits: number): unknown =>
    changes.set(frame, (changes.get(frame) ?? 0) + bits);
  for (const { video, startFrame } of streams) {
    let frame = startFrame;
    for (const { frames, bits } of envelopes[video]) {
      change(frame, bits);
      change((frame += frames), -bits);
    }
  }
  let reserved = 0;
  const points = [...changes]
    .sort(([a], [b]) => a - b)
    .map(([frame, bits]) => ({ x: frame / fps, y: Math.max(0, (reserved += bits)) * fps }));
  return figureChart({
    title: 'Reserved bandwidth',
    subtitle: `The envelopes of the admitted streams, added up, on a link of ${formatBitRate(capacity)}`,
    x: { label: 'Time', unit: 'duration' },
    y: { unit: 'bitRate' },
    series: [
      { name: 'reserved', style: 'step', points },
      {
        name: 'link',
        style: 'bound',
        points: [0, points[points.length - 1].x].map((x) => ({ x, y: capacity })),
      },
    ],
  });
}
