import { type Row, type Table, take, type TextFile } from '@rondocast/text';
import { type FrameTable, type ColumnLayout, MEDIA_TYPE, PACKET_FLAGS } from '../layout.js';
import { inferredLayout } from '../unnamed-layout.js';
import { OTHER_SECTION } from './sections.js';

/**
 * ffprobe's releases print different fields for `-show_frames`. This maps the column of the pixel format,
 * which is easy to recognise, to the column of the size. Both are counted from the column of the media type.
 */
const FRAME_SIZE_OFFSET: Record<number, number | undefined> = { 15: 12, 17: 14, 19: 12, 21: 14 };

/** ffprobe's CSV, which has no header, or nothing if `table` is something else. */
export function ffprobeCsv(file: TextFile, all: Table): FrameTable | undefined {
  const section = ['packet', 'frame'].find((name) =>
    all.sample.some(({ cells }) => cells[0]?.toLowerCase() === name),
  );
  const media = section ? 1 : 0;
  const isVideo = ({ cells }: Row): boolean => cells[media]?.toLowerCase() === 'video';
  if (!section && !all.sample.some(isVideo)) return undefined;
  const rows = {
    *[Symbol.iterator](): Generator<Row> {
      for (const row of all.rows) {
        const name = row.cells[0]?.toLowerCase() ?? '';
        if (name !== section && OTHER_SECTION.test(name)) continue;
        // When rows do not name their section, skip those that follow the frames by how they start: a
        // stream's row with a number and a codec, and the format's row with a file name.
        if (
          !section &&
          !MEDIA_TYPE.test(name) &&
          /^\d+,[a-z]|^[^,]+\.\w{2,4},\d+,\d+,/.test(row.cells.slice(0, 4).join())
        )
          continue;
        if (!isVideo(row) && MEDIA_TYPE.test(row.cells[media] ?? '')) continue;
        const sideData = row.cells.indexOf('side_data');
        yield sideData < 0 ? row : { ...row, cells: row.cells.slice(0, sideData) };
      }
    },
  };
  const sample = take(rows, 200);
  if (sample.length === 0) throw file.error('ffprobe lists no video here');
  const widths = sample.map(({ cells }) => cells.findLastIndex(Boolean) + 1).sort((a, b) => a - b);
  const table = { ...all, rows, sample, width: widths[widths.length >> 1] };
  // Take the median layout of several rows, so that one damaged row is reported as damaged and does not
  // decide the layout.
  const layouts = sample.filter(isVideo).flatMap(({ cells }) => fullLayout(cells, media) ?? []);
  const layout = layouts.sort((a, b) => a.size - b.size).at(layouts.length >> 1) ?? inferredLayout(table);
  if (!layout) {
    throw file.error(
      "cannot tell which of ffprobe's fields is the size; print them with -of json",
      sample[0].line,
    );
  }
  return { table, layout: { ...layout, format: 'ffprobe', bitsPerUnit: 8 } };
}

/** Where things are when no `-show_entries` narrowed the fields. */
function fullLayout(cells: readonly string[], media: number): ColumnLayout | undefined {
  const common = { format: 'ffprobe', media, stream: media + 1, secondsPerUnit: 1 } as const;
  const flags = cells.findIndex((cell) => PACKET_FLAGS.test(cell));
  if (flags - media >= 10) return { ...common, time: media + 3, size: flags - 2, key: flags };
  const pixelFormat = cells.findIndex((cell, column) => column > media && /^[a-z]{2}/i.test(cell));
  const offset = FRAME_SIZE_OFFSET[pixelFormat - media];
  return offset === undefined
    ? undefined
    : { ...common, key: media + 2, time: media + 8, size: media + offset };
}
