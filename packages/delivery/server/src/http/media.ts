import { type Range, REPAIR_LIMITS } from '@rondocast/wire';
import type { HttpPacer } from '../link/http-pacer.js';
import type { ServedTitle } from '../titles/served-title.js';
import { pacedResponse } from './answers.js';
import { failure } from './failure.js';

/** Loss leaves many small holes close together. One read covers all that lie within this many bytes. */
const SPAN_BYTES = 2 ** 20;

export const sizeOf = (ranges: readonly Range[]): number =>
  ranges.reduce((sum, [start, end]) => sum + end - start, 0);

/** Takes off the front of `ranges` as much as one read covers. */
function takeSpan(ranges: Range[]): Range[] {
  const taken: Range[] = [];
  const limit = ranges[0][0] + SPAN_BYTES;
  for (let at = 0; ranges.length > 0;) {
    const [start, end] = ranges[0];
    if (start < at || start >= limit) break;
    at = Math.min(end, limit);
    taken.push([start, at]);
    if (at < end) ranges[0] = [at, end];
    else ranges.shift();
  }
  return taken;
}

/** Reads `0-1400,7000-8400`, where each range leaves out its end. */
export function parseRanges(text: string, size: number): Range[] {
  const ranges = text.split(',').map((range): Range => {
    const [start, end] = (/^(\d+)-(\d+)$/.exec(range) ?? []).slice(1).map(Number);
    if (!(start < end && end <= size)) throw failure(416, `ranges must be START-END, within ${size} bytes`);
    return [start, end];
  });
  if (ranges.length > REPAIR_LIMITS.ranges)
    throw failure(416, `ask for at most ${REPAIR_LIMITS.ranges} ranges`);
  if (sizeOf(ranges) > REPAIR_LIMITS.bytes)
    throw failure(416, `ask for at most ${REPAIR_LIMITS.bytes} bytes`);
  return ranges;
}

export interface MediaTerms {
  /** When the gateway needs the bytes. */
  readonly due: number;
  /** Present when they mend loss. It paces them within the repair rate. */
  readonly mending?: { readonly turnBytes: number; turn(bytes: number): Promise<void> };
}

/** The given ranges of a title, end to end, as fast as the link allows. */
export function mediaResponse(
  { title, meter }: ServedTitle,
  ranges: readonly Range[],
  { due, mending }: MediaTerms,
  pacer: HttpPacer,
): Promise<Response> {
  // Nothing is read before it is asked for, so requests that wait hold no media.
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (const left = ranges.filter(([start, end]) => end > start); left.length > 0;) {
      const taken = takeSpan(left);
      const first = taken[0][0];
      const span = await title.read(first, taken[taken.length - 1][1]);
      const parts = taken.map(([start, end]) => span.subarray(start - first, end - first));
      const bytes = parts.length === 1 ? parts[0] : Buffer.concat(parts);
      const step = Math.min(bytes.length, mending?.turnBytes ?? Infinity, pacer.turnBytes);
      for (let at = 0; at < bytes.length; at += step) {
        const chunk = bytes.subarray(at, at + step);
        await mending?.turn(chunk.length);
        meter.add('repairBytes', chunk.length);
        if (mending) meter.add('mendedBytes', chunk.length);
        yield chunk;
      }
    }
  }
  const headers = { 'Content-Type': 'application/octet-stream' };
  return pacedResponse({ chunks: chunks(), length: sizeOf(ranges), due }, { headers }, pacer);
}
