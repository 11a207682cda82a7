/**
 * Reads text files as people really save them: any usual encoding, line end, separator and number style.
 *
 * This package is internal to Rondocast. To read a video or a request log, start with `@rondocast/media` or
 * `@rondocast/workload`.
 *
 * ```ts
 * import { delimitedTable, readNumber, TextFile } from '@rondocast/text';
 *
 * const file = await TextFile.open(new TextEncoder().encode('Time;Size\r\n0,04;1200\r\n'));
 * const table = delimitedTable(file, (names) => names.includes('Size'));
 * for (const { line, cells } of table.rows) console.log(line, cells.map(readNumber)); // 2 [0.04, 1200]
 * ```
 *
 * @packageDocumentation
 */
export type { Bytes } from './bytes.js';
export { matchInCodePages } from './code-pages.js';
export { csvLine, type CsvValue, recordsCsv } from './csv.js';
export { decodeText } from './decode.js';
export { delimitedTable } from './delimited.js';
export { durationReader, durationUnit } from './durations.js';
export type { HeaderTest } from './header.js';
export { parseJson } from './json.js';
export { type JsonItem, jsonItems, jsonRecords } from './json-items.js';
export { NumberList } from './number-list.js';
export { numberReader, readNumber } from './numbers.js';
export { nearestName } from './suggest.js';
export {
  columnWords,
  findColumn,
  isLongerThan,
  recordTable,
  type Row,
  secondsPerUnit,
  type Table,
  widthFault,
} from './table.js';
export { isComment, type Line, quote, take, TextFile, type TextOptions } from './text-file.js';
