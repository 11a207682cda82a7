import type { MediaFile, Part } from '@rondocast/wire';

/** A media segment, after its init segment if that differs from the one before. */
export interface Run<File> {
  readonly duration: number;
  readonly files: readonly File[];
}

/**
 * The part that begins at second `start`. A title's last segment may be a single key frame, and sending that within
 * its own short duration would cause a spike on the link. So a part lasts at least as long as its bytes take at
 * `peakBitsPerSecond`.
 */
export function partAt(
  start: number,
  { duration, files }: Run<MediaFile>,
  peakBitsPerSecond = Infinity,
): Part {
  const bits = files.reduce((sum, file) => sum + 8 * file.bytes, 0);
  return { start, end: start + Math.max(duration, bits / peakBitsPerSecond), files: [...files] };
}

/** The parts of a title that has ended. */
export function partsOf(runs: readonly Run<MediaFile>[]): Part[] {
  let [end, peak] = [0, 0];
  return runs.map((run, index) => {
    const part = partAt(end, run, index > 0 && index === runs.length - 1 ? peak : undefined);
    peak = Math.max(peak, run.files.reduce((sum, { bytes }) => sum + 8 * bytes, 0) / (part.end - part.start));
    end = part.end;
    return part;
  });
}
