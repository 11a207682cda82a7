import { firstIndex } from '@rondocast/core';
import { TIME_TOLERANCE } from '@rondocast/model';
import type { Schedule, ScheduleTransmission } from '@rondocast/verifier';
import type { Span } from '../chart.js';

/** Part of a transmission, on the lane of its channel. */
export interface Block {
  readonly lane: number;
  readonly start: number;
  readonly end: number;
  readonly transmission: ScheduleTransmission;
}

export interface Lanes {
  /** The label of each lane, from the top. */
  readonly labels: readonly string[];
  /** One for each transmission, in the schedule's order. */
  readonly blocks: readonly Block[];
}

const keyOf = ({ title = 0, channel }: ScheduleTransmission): number => title * 2 ** 32 + channel;

/** Gives a lane to each channel that carries anything. */
export function lanesOf({ transmissions, titles }: Schedule): Lanes {
  const keys = [...new Set(transmissions.map(keyOf))].sort((a, b) => a - b);
  const lanes = new Map(keys.map((key, lane) => [key, lane]));
  return {
    labels: keys.map((key) => `${titles ? `${Math.floor(key / 2 ** 32)}:` : ''}${key % 2 ** 32}`),
    blocks: transmissions.map((transmission) => {
      const { start, end } = transmission;
      return { lane: lanes.get(keyOf(transmission)) ?? 0, start, end, transmission };
    }),
  };
}

/** The length of a segment, if `count` equal ones are what the transmissions are made of. */
export function segmentLength(
  { transmissions, titles, length }: Schedule,
  count: unknown,
): number | undefined {
  if (titles || typeof count !== 'number' || !(count > 1)) return undefined;
  const size = length / count;
  const onEdge = (position: number): boolean =>
    Math.abs(position / size - Math.round(position / size)) < 1e-4;
  // A majority is enough, because a live stream is sent in small pieces and the end of a run cuts others short.
  const aligned = transmissions.filter(({ from, to }) => onEdge(from) && onEdge(to));
  return aligned.length > transmissions.length / 2 ? size : undefined;
}

/** One block for each segment in `blocks`, as far as they lie within `span`. */
export function splitBlocks(blocks: readonly Block[], size: number, [first, last]: Span): Block[] {
  return blocks.flatMap((block) => {
    const { from, to } = block.transmission;
    const slot = (size * (block.transmission.end - block.transmission.start)) / (to - from);
    // When the transmission would have sent the very start of the video.
    const start = block.transmission.start - (from / size) * slot;
    const parts: Block[] = [];
    const stop = Math.min(last, block.end) - TIME_TOLERANCE;
    let index = Math.floor((Math.max(first, block.start) - start + TIME_TOLERANCE) / slot);
    for (; slot < Infinity && Math.max(first, start + index * slot) < stop; index++) {
      const times = { start: start + index * slot, end: start + (index + 1) * slot };
      const transmission = {
        ...block.transmission,
        ...times,
        from: index * size,
        to: (index + 1) * size,
      };
      parts.push({
        lane: block.lane,
        start: Math.max(block.start, times.start),
        end: Math.min(block.end, times.end),
        transmission,
      });
    }
    return parts;
  });
}

/**
 * Rounds to whole milliseconds. The odd offset keeps round times away from the point where rounding flips, so that two
 * values which differ only by floating-point error get the same result.
 */
const toMilliseconds = (seconds: number): number => Math.round(seconds * 1000 + 0.123);

/** Blocks that put the same media on the air at the same moment share this key, whatever their channels. */
function timingKey({ transmission }: Block): string {
  const { title = 0, start, end, from, to } = transmission;
  const speed = (to - from) / (end - start);
  return `${title} ${speed.toFixed(4)} ${toMilliseconds(start - from / speed)}`;
}

/** The parts of `blocks` whose media `others` do not send at the same moment. */
export function blocksBeyond(blocks: readonly Block[], others: readonly Block[]): Block[] {
  const byTiming = new Map<string, Block[]>();
  for (const other of others.toSorted((a, b) => a.start - b.start)) {
    const key = timingKey(other);
    if (!byTiming.get(key)?.push(other)) byTiming.set(key, [other]);
  }
  return blocks.flatMap((block) => {
    const parts: Block[] = [];
    const matches = byTiming.get(timingKey(block)) ?? [];
    let start = block.start;
    let index = firstIndex(matches.length, (match) => matches[match].end > start);
    for (; index < matches.length && matches[index].start < block.end; index++) {
      parts.push({ ...block, start, end: matches[index].start });
      start = Math.max(start, matches[index].end);
    }
    return [...parts, { ...block, start }].filter((part) => part.end > part.start + TIME_TOLERANCE);
  });
}
