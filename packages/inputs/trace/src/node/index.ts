/**
 * Traces from files on Node.
 *
 * @packageDocumentation
 */
import { displayName, fileBytes } from '@rondocast/text/node';
import type { Trace, TraceOptions } from '../options.js';
import { readTrace } from '../read-trace.js';

/** Reads the trace at `path`, or on standard input if that is `-`. */
export function readTraceFile(path: string, options: TraceOptions = {}): Promise<Trace> {
  return readTrace(fileBytes(path), { file: displayName(path), ...options });
}
