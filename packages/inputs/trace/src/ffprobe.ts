import { isComment, recordTable, type Row, type Table, take, type TextFile } from '@rondocast/text';
import { type FrameTable, type Layout, MEDIA_TYPE, PACKET_FLAGS } from './layout.js';
import { inferredLayout } from './unnamed-layout.js';

interface Section {
  readonly line: number;
  readonly name: string;
  readonly value?: Record<string, string>;
  readonly fault?: string;
}

const OTHER_SECTION = /^(?:side_data|stream|format|program|chapter|subtitle|frame|packet)$/i;

/** The size's distance from the media type in `-show_frames`, by that of the pixel format. Releases differ. */
const FRAME_SIZE_OFFSET: Record<number, number | undefined> = { 15: 12, 17: 14, 19: 12, 21: 14 };

/** The packets or frames in ffprobe's default or compact output, or nothing if the file is something else. */
export function ffprobeSections(file: TextFile): Table | undefined {
  const head = take(file.lines(), 1000, ({ text }) => !isComment(text)).map(({ text }) => text.trim());
  const bracketed = head.some((text) => /^\[(?:FRAME|PACKET|STREAM|FORMAT)\]$/i.test(text));
  const compact = head.some((text) => /^(?:frame|packet)\|\w+=/.test(text));
  if (!bracketed && !compact) return undefined;
  const all = (): Iterable<Section> => (bracketed ? bracketedSections(file) : compactSections(file));
  // With both packets and frames shown, each picture is there twice.
  const wanted = take(all(), 100).some(({ name }) => name === 'packet') ? 'packet' : 'frame';
  return recordTable({
    *[Symbol.iterator]() {
      for (const section of all()) if (section.name === wanted || section.fault) yield section;
    },
  });
}

function* bracketedSections(file: TextFile): Generator<Section> {
  let open: Required<Omit<Section, 'fault'>> | undefined;
  let nested = 0;
  for (const { line, text: raw } of file.lines()) {
    const text = raw.trim();
    const tag = text.startsWith('[') ? /^\[(\/?)(\w+)\]$/.exec(text) : null;
    const name = tag?.[2].toLowerCase();
    if (name === 'frame' || name === 'packet') {
      const closes = tag?.[1] === '/';
      if (closes && open) yield open;
      else if (closes || open) yield { line, name, fault: `a ${name} is not both opened and closed` };
      open = closes ? undefined : { line, name, value: {} };
      nested = 0;
    } else if (tag) {
      nested += tag[1] ? -1 : 1;
    } else if (open && nested === 0) {
      addField(open.value, text);
    }
  }
  if (open) yield { ...open, fault: `the file ends inside a ${open.name}` };
}

function* compactSections(file: TextFile): Generator<Section> {
  for (const { line, text } of file.lines()) {
    const [name, ...fields] = text.trim().split('|');
    const value = {};
    for (const field of fields) addField(value, field);
    if (OTHER_SECTION.test(name)) yield { line, name, value };
    else if (!isComment(text)) yield { line, name, fault: 'the row is no section of ffprobe' };
  }
}

/** Only the fields that frames are read from are kept, so that a damaged section cannot grow without end. */
function addField(fields: Record<string, string>, text: string): void {
  const match =
    /^((?:pkt_)?(?:size|[pd]ts_time|duration_time)|\w{4,5}_type|stream_index|key_frame|flags|best_effort_timestamp_time)=/.exec(
      text,
    );
  if (match) fields[match[1]] ??= text.slice(match[0].length);
}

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
  // Several rows are asked, so that a damaged one is reported as such and hides no layout.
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
function fullLayout(cells: readonly string[], media: number): Layout | undefined {
  const common = { format: 'ffprobe', media, stream: media + 1, secondsPerUnit: 1 } as const;
  const flags = cells.findIndex((cell) => PACKET_FLAGS.test(cell));
  if (flags - media >= 10) return { ...common, time: media + 3, size: flags - 2, key: flags };
  const pixelFormat = cells.findIndex((cell, column) => column > media && /^[a-z]{2}/i.test(cell));
  const offset = FRAME_SIZE_OFFSET[pixelFormat - media];
  return offset === undefined
    ? undefined
    : { ...common, key: media + 2, time: media + 8, size: media + offset };
}
