import { firstFrames, variableRateVideo } from '@rondocast/model';
import {
  type Bytes,
  delimitedTable,
  type JsonItem,
  jsonItems,
  quote,
  recordTable,
  type Table,
  take,
  TextFile,
} from '@rondocast/text';
import { detectFps, detectUnit } from './assumptions.js';
import { collectFrames } from './collect-frames.js';
import { encoderLog } from './encoder-log.js';
import { ffprobeCsv } from './ffprobe/csv.js';
import { holdsFieldsInTurn } from './ffprobe/mixed.js';
import { ffprobeSections, unnamedFields } from './ffprobe/sections.js';
import { withoutUnits } from './ffprobe/units.js';
import type { FrameTable } from './layout.js';
import { isTraceHeader, namedLayout } from './named-layout.js';
import { checkTraceOptions, type Trace, type TraceOptions } from './options.js';
import { readSabre, SABRE_KEY } from './sabre.js';
import { inferredLayout, publishedLayout } from './unnamed-layout.js';

/** Reads a frame-size trace in any layout that it knows. Throws `InputError` with the line and the cause. */
export async function readTrace(source: Bytes | TextFile, options: TraceOptions = {}): Promise<Trace> {
  checkTraceOptions(options);
  const file = source instanceof TextFile ? source : await TextFile.open(source, options);
  const items = jsonItems(file);
  if (items && take(items, 100).some(({ key }) => SABRE_KEY.test(key ?? ''))) {
    return { video: readSabre(file, items, options), format: 'sabre', notices: file.notices };
  }
  const found = items
    ? findFrames(file, withoutUnits(jsonTable(items)))
    : (encoderLog(file) ??
      findFrames(file, withoutUnits(ffprobeSections(file) ?? delimitedTable(file, isTraceHeader))));
  const { layout } = found;
  if ((options.rendition ?? 1) > 1)
    file.notify('This trace has only one rendition, so --rendition has no effect.');
  const { sizes, times, keys } = collectFrames(file, found, options.frames);
  const bitsPerUnit = options.unit ? { bits: 1, bytes: 8 }[options.unit] : detectUnit(file, layout, sizes);
  const video = variableRateVideo(
    sizes.map((size) => (bitsPerUnit > 8 ? Math.round(size * bitsPerUnit) : size * bitsPerUnit)),
    options.fps ?? detectFps(file, layout, times),
    layout.key === undefined ? undefined : keys,
  );
  return {
    video: firstFrames(video, options.frames ?? Infinity),
    format: layout.format,
    notices: file.notices,
  };
}

/** ffprobe's document has other lists beside the frames, and may give each picture as a packet and as a frame. */
function jsonTable(items: Iterable<JsonItem>): Table {
  const isDuplicate = ({ key, value }: JsonItem): boolean =>
    key === 'packets_and_frames' && (value as { type?: unknown } | null)?.type !== 'packet';
  return recordTable({
    *[Symbol.iterator]() {
      for (const item of items) {
        const other = !item.listed || /^(?:streams|programs|chapters|stream_groups)$/i.test(item.key ?? '');
        if (item.fault || !(other || isDuplicate(item))) yield item;
      }
    },
  });
}

function findFrames(file: TextFile, table: Table): FrameTable {
  const { header, sample } = table;
  if (sample.length === 0) throw file.error('the file has no video frames');
  if (sample.every(({ fault }) => fault)) throw file.error(sample[0].fault ?? '', sample[0].line);
  if (header) {
    const layout = namedLayout(table, header);
    if (!layout)
      throw file.error(`no field is a frame size; there are ${quote(header.join(', '))}`, sample[0].line);
    const published = layout.format === 'table' ? publishedLayout(table) : undefined;
    const same = (['size', 'time', 'bitsPerUnit', 'secondsPerUnit'] as const).every(
      (key) => published?.[key] === layout[key],
    );
    // If the header agrees with a published layout, report that format. The exception is a layout whose times
    // are not display times, since a header that names a time says that these are.
    const format = published && same && !published.clock ? published.format : layout.format;
    return { table, layout: { ...layout, format } };
  }
  if (holdsFieldsInTurn(table)) throw unnamedFields(file, sample[0].line);
  const probed = ffprobeCsv(file, table);
  if (probed) return probed;
  const layout = publishedLayout(table) ?? inferredLayout(table);
  if (!layout) {
    const row = quote(sample[0].cells.join(' '));
    throw file.error(
      `cannot tell the frame size in ${row}; add a header with a column named "size"`,
      sample[0].line,
    );
  }
  if (layout.format === 'table')
    file.notify(`No header names the size, so column ${layout.size + 1} is taken for it.`);
  return { table, layout };
}
