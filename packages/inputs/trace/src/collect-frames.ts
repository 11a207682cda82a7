import { INPUT_LIMITS } from '@rondocast/model';
import {
  isLongerThan,
  NumberList,
  numberReader,
  quote,
  readNumber,
  type Row,
  type TextFile,
  widthFault,
} from '@rondocast/text';
import { mixesStreams, ONE_STREAM, PROBED_TIME } from './ffprobe/mixed.js';
import { type FrameTable, MEDIA_TYPE, readKey } from './layout.js';

/** The columns of a trace, in the file's own units. A time is NaN where the file has none. */
export interface FrameColumns {
  readonly sizes: Float64Array;
  readonly times: Float64Array;
  readonly keys: Float64Array;
}

/** Far larger than any real frame, yet small enough for a double to hold exactly. */
const LARGEST_SIZE = 2 ** 50;
const TOO_MANY = 'the trace is past the limit of 5 million frames (--frames reads its start)';

/** Reads every row. With `wanted` within the limit on frames, a longer file is cut there and not refused. */
export function collectFrames(
  file: TextFile,
  { table, layout }: FrameTable,
  wanted = Infinity,
): FrameColumns {
  const [sizes, times, keys, streams] = Array.from({ length: 4 }, () => new NumberList());
  const readSize = numberReader(file, table, layout.size, (layout.bitsPerUnit ?? 1) <= 8);
  const readTime = numberReader(file, table, layout.time ?? 0);
  const ffprobe = layout.format === 'ffprobe' || layout.format === 'encoder-log';
  const unlabelled =
    layout.media === undefined && layout.stream === undefined && layout.picture === undefined;
  const cut = wanted <= INPUT_LIMITS.frames;
  const rowsAreFrames = !ffprobe && layout.media === undefined;
  if (!cut && rowsAreFrames && isLongerThan(file, table, INPUT_LIMITS.frames)) throw file.error(TOO_MANY);
  // A traffic model may give fractions throughout, but one among whole sizes is damage.
  const fractions = table.sample.filter(({ cells }) => readSize(cells[layout.size] ?? '') % 1 > 0).length;
  const whole = (layout.bitsPerUnit ?? 1) <= 8 && fractions <= table.sample.length / 4;
  const knownKeys = new Map<string, number>();
  // ffprobe adds side data to the end of some rows.
  const least = Math.max(
    layout.size + 1,
    (layout.time ?? 0) + 1,
    Math.min(table.width, ffprobe ? layout.size + 3 : Infinity),
  );
  const shapeFault = (row: Row): string | undefined =>
    ffprobe && row.cells.length >= least ? undefined : widthFault(table, row, least);

  /** Adds the frame in `row`, or says what is wrong with it. */
  function add(row: Row): string | undefined {
    const { cells } = row;
    if (layout.media !== undefined && cells[layout.media]?.toLowerCase() !== 'video') {
      const media = cells[layout.media] ?? '';
      return MEDIA_TYPE.test(media) ? undefined : describe(media, 'media type');
    }
    if (layout.media === undefined && layout.picture !== undefined && cells[layout.picture] === '')
      return undefined;
    const misshapen = shapeFault(row);
    if (misshapen)
      return ffprobe && unlabelled ? `${misshapen}; if it is another stream's, ${ONE_STREAM}` : misshapen;
    const size = readSize(cells[layout.size]);
    if (!(size >= 0 && size < LARGEST_SIZE)) return describe(cells[layout.size], 'frame size');
    if (whole && !Number.isInteger(size))
      return `${quote(cells[layout.size])} is not a whole size, as the others are`;
    const stamp = layout.time === undefined ? undefined : cells[layout.time];
    const time = stamp === undefined ? NaN : stamp.includes(':') ? readClock(stamp) : readTime(stamp);
    if (stamp !== undefined && Number.isNaN(time) && !(ffprobe && /^(?:N\/A)?$/i.test(stamp))) {
      return describe(stamp, 'time');
    }
    const flag = layout.key === undefined ? '' : (cells[layout.key] ?? '');
    const key = knownKeys.get(flag) ?? readKey(flag);
    if (Number.isNaN(key)) return describe(flag, 'frame type or key flag');
    knownKeys.set(flag, key);
    sizes.push(size);
    times.push(time);
    keys.push(key);
    if (layout.stream !== undefined) streams.push(readNumber(cells[layout.stream] ?? '') || 0);
    return undefined;
  }

  for (const row of table.rows) {
    const fault = row.fault ?? add(row);
    if (fault) file.reject(row.line, fault);
    if (sizes.length === INPUT_LIMITS.frames && cut) break;
    if (sizes.length > INPUT_LIMITS.frames) throw file.error(TOO_MANY);
  }
  if (sizes.length === 0) throw file.error('the file has no video frames');
  const columns = { sizes: sizes.drain(), times: times.drain(), keys: keys.drain() };
  const probed = table.sample.some(({ cells }) => PROBED_TIME.test(cells[layout.time ?? -1] ?? ''));
  if (unlabelled && probed && layout.clock === undefined && mixesStreams(columns.times)) {
    throw file.error(
      `the times are those of several streams, such as video and sound, and no field tells them apart; ${ONE_STREAM}`,
    );
  }
  return largestStream(file, columns, streams.drain(), layout.media === undefined);
}

function describe(cell: string, what: string): string {
  return cell === '' ? `the ${what} is missing` : `${quote(cell)} is not a ${what}`;
}

/** Seconds, from `1:02:03.040` as ffprobe's `-sexagesimal` prints it. */
function readClock(cell: string): number {
  const match = /^(-?)(?:(\d{1,6}):)?(\d\d?):(\d\d(?:[.,]\d+)?)$/.exec(cell);
  if (!match) return NaN;
  return (match[1] ? -1 : 1) * (Number(match[2] ?? 0) * 3600 + Number(match[3]) * 60 + readNumber(match[4]));
}

/**
 * Keeps only the frames of the main video stream. That is the largest stream, since cover art and thumbnails
 * are video streams too. If the file does not label sound, streams of key frames alone are passed over: sound
 * has only key frames, and may be larger than the video.
 */
function largestStream(
  file: TextFile,
  columns: FrameColumns,
  streams: Float64Array,
  maybeSound: boolean,
): FrameColumns {
  const totals = new Map<number, number>();
  streams.forEach((stream, frame) => totals.set(stream, (totals.get(stream) ?? 0) + columns.sizes[frame]));
  if (totals.size <= 1) return columns;
  const predicted = new Set(streams.filter((_, frame) => columns.keys[frame] === 0));
  const videos = [...totals].filter(
    ([stream]) => !maybeSound || predicted.size === 0 || predicted.has(stream),
  );
  const [largest] = videos.reduce((best, entry) => (entry[1] > best[1] ? entry : best));
  const which = videos.length < totals.size ? 'the largest that is not all key frames' : 'the largest';
  file.notify(`The file has ${totals.size} streams. Reading stream ${largest}, ${which}.`);
  const keep = (column: Float64Array): Float64Array =>
    column.filter((_, frame) => streams[frame] === largest);
  return { sizes: keep(columns.sizes), times: keep(columns.times), keys: keep(columns.keys) };
}
