import { InputError, type Video } from '@rondocast/model';
import type { TextOptions } from '@rondocast/text';
import type { TraceFormat } from './layout.js';

/** How to read a trace or a media file. By default everything is detected from the file. */
export interface TraceOptions extends TextOptions {
  /** Overrides the frame rate that the file shows. */
  readonly fps?: number;
  /** Overrides the unit of size that the file shows. */
  readonly unit?: 'bits' | 'bytes';
  /** Use at most this many frames from the start. */
  readonly frames?: number;
  /** Which of several bit rates to read, counted from 1 as the file lists them. Default the highest. */
  readonly rendition?: number;
}

/** A video as read from a file. */
export interface Trace<Format extends string = TraceFormat> {
  /** The video, with the size of each frame. */
  readonly video: Video;
  /** What the file was recognised as. */
  readonly format: Format;
  /** Assumptions that the user should be told of. */
  readonly notices: readonly string[];
}

/** Throws `InputError` for an option that is out of range. */
export function checkTraceOptions({ fps, unit, frames, rendition }: TraceOptions): void {
  if (fps !== undefined && !(fps > 0 && fps < Infinity))
    throw new InputError(`fps must be above 0, not ${fps}`);
  if (unit !== undefined && !['bits', 'bytes'].includes(unit)) {
    throw new InputError(`unit must be bits or bytes, not ${unit}`);
  }
  for (const [name, count] of Object.entries({ frames, rendition })) {
    if (count !== undefined && !(Number.isInteger(count) && count >= 1)) {
      throw new InputError(`${name} must be a whole number from 1, not ${count}`);
    }
  }
}

/** The index of the rendition to read, given the bit rate of each, and a notice if that was not asked for. */
export function chooseRendition(
  bitRates: readonly number[],
  { rendition, file }: TraceOptions,
): { index: number; notice?: string } {
  const count = bitRates.length;
  if (rendition !== undefined) {
    if (rendition <= count) return { index: rendition - 1 };
    throw new InputError(`there is no rendition ${rendition}: the last is ${count}`, { file });
  }
  const index = bitRates.reduce((best, rate, at) => (rate > bitRates[best] ? at : best), 0);
  const notice = `Reading rendition ${index + 1} of ${count}, the highest bit rate (--rendition reads another).`;
  return count > 1 ? { index, notice } : { index };
}
