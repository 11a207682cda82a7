import { type Range, REPAIR_LIMITS } from '@rondocast/wire';
import type { Station } from '../air/station.js';
import { failure } from './failure.js';
import type { RepairQueue } from './limits.js';

/** Loss leaves many small holes close together. One read covers all that lie within this many bytes. */
const SPAN_BYTES = 2 ** 18;

const sizeOf = (ranges: readonly Range[]): number =>
  ranges.reduce((sum, [start, end]) => sum + end - start, 0);

/** Takes up to `bytes` off the front of `ranges`. */
function takeTurn(ranges: Range[], bytes: number): Range[] {
  const turn: Range[] = [];
  const limit = ranges[0][0] + SPAN_BYTES;
  for (let room = bytes, at = 0; room > 0 && ranges.length > 0;) {
    const [start, end] = ranges[0];
    if (start < at || start >= limit) break;
    at = Math.min(end, start + room);
    room -= at - start;
    turn.push([start, at]);
    if (at < end) ranges[0] = [at, end];
    else ranges.shift();
  }
  return turn;
}

/** Reads `0-1400,7000-8400`, where each range leaves out its end. */
function parseRanges(text: string, size: number): Range[] {
  const ranges = text.split(',').map((range): Range => {
    const [start, end] = (/^(\d+)-(\d+)$/.exec(range) ?? []).slice(1).map(Number);
    if (!(start < end && end <= size)) throw failure(416, `ranges must be START-END, within ${size} bytes`);
    return [start, end];
  });
  if (ranges.length > REPAIR_LIMITS.ranges)
    throw failure(416, `ask for at most ${REPAIR_LIMITS.ranges} ranges`);
  return ranges;
}

/** The given ranges of a title, end to end, at the client's share of the repair bandwidth. */
export function repairResponse(station: Station, text: string, queue: RepairQueue, client: string): Response {
  const ranges = parseRanges(text, station.title.layout.bytes);
  const length = sizeOf(ranges);
  if (length > REPAIR_LIMITS.bytes) throw failure(416, `ask for at most ${REPAIR_LIMITS.bytes} bytes`);
  // Nothing is read before its turn, so requests that wait hold no media.
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const turn = takeTurn(ranges, queue.turnBytes);
        const first = turn[0][0];
        await queue.turn(client, sizeOf(turn));
        const span = await station.title.read(first, turn[turn.length - 1][1]);
        controller.enqueue(
          Buffer.concat(turn.map(([start, end]) => span.subarray(start - first, end - first))),
        );
        station.meter.add('repairBytes', sizeOf(turn));
        if (ranges.length === 0) controller.close();
      },
    },
    { highWaterMark: 0 },
  );
  const headers = { 'Content-Type': 'application/octet-stream', 'Content-Length': String(length) };
  return new Response(body, { headers });
}
