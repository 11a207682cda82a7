/**
 * Request logs from files on Node.
 *
 * @packageDocumentation
 */
import { displayName, fileBytes } from '@rondocast/text/node';
import { type LogOptions, readRequestLog, type RequestLog } from '../log/read-request-log.js';

/** Reads the log at `path`, or on standard input if that is `-`. */
export function readRequestLogFile(path: string, options: LogOptions = {}): Promise<RequestLog> {
  return readRequestLog(fileBytes(path), { file: displayName(path), ...options });
}
