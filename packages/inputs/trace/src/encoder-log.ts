import { isComment, type Row, take, type TextFile } from '@rondocast/text';
import type { FrameTable } from './layout.js';

/** A frame's size, type, stream and time in seconds, as text. */
type Cells = [size: string, type: string, stream: string, time: string];

interface EncoderLog {
  /** Matches the line of a frame. */
  readonly signature: RegExp;
  readonly bitsPerUnit: number;
  readonly timed?: boolean;
  /** The frames are among other messages, which are then no damage. */
  readonly amidMessages?: boolean;
  /** `head` is the first lines of the file. Returns nothing for a line about something other than video. */
  readonly read: (text: string, head: string) => Cells | undefined;
}

const field = (text: string, name: string): string =>
  new RegExp(String.raw`(?:^|\s)${name}[=:] *([^\s;]*)`).exec(text)?.[1] ?? '';

const LOGS: EncoderLog[] = [
  {
    // ffmpeg -vstats. It prints 0.010 for every time below that.
    signature: /\bframe= *\d+ .*\bf_size=.*\btype=/,
    bitsPerUnit: 8,
    timed: true,
    read: (text) => [
      field(text, 'f_size'),
      field(text, 'type'),
      String(1000 * Number(field(text, 'out')) + Number(field(text, 'st'))),
      field(text, 'time').replace(/^0\.010$/, 'N/A'),
    ],
  },
  {
    // The first pass of x264, x265 and ffmpeg's own encoders. A frame's bits are for texture, motion and the rest.
    signature: /^in:\d+ out:\d+ type:.* misc:/,
    bitsPerUnit: 1,
    read(text) {
      const parts = [...(text.includes(' itex:') ? ['itex', 'ptex'] : ['tex']), 'mv', 'misc'].map((name) =>
        field(text, name),
      );
      const size =
        parts.find((part) => !/^\d+$/.test(part)) ??
        String(parts.reduce((sum, part) => sum + Number(part), 0));
      // A small i is an I frame at which playing cannot start.
      return [size, /^[IK1]$/.test(field(text, 'type')) ? 'I' : 'P', '0', ''];
    },
  },
  {
    // x264 --verbose, also through ffmpeg -v debug.
    signature: /\bframe= *\d+ QP=.* Slice:.* size=/,
    bitsPerUnit: 8,
    amidMessages: true,
    read: (text) => [field(text, 'size'), field(text, 'Slice'), '0', ''],
  },
  {
    // x265 --csv: order, type, picture count, quantiser, bits. A header and a summary stand round the frames.
    signature: /^\d+, +[IiPBb]-SLICE,/,
    bitsPerUnit: 1,
    amidMessages: true,
    read(text) {
      const [, type, , , bits = ''] = text.split(/, */);
      return [bits, type.startsWith('I') ? 'I' : 'P', '0', ''];
    },
  },
  {
    // ffmpeg -f framecrc and framemd5: stream, dts, pts, duration, size, hash, and flags unless it is a plain key frame.
    signature: /^\d+(?:, +-?\d+){3}, +\w+, (?:0x[\da-f]{8}|[\da-f]{32,})\b/,
    bitsPerUnit: 8,
    timed: true,
    read(text, head) {
      const [stream, , pts, , size] = text.split(/, */);
      if (new RegExp(`^#media_type ${stream}: (?!video)`, 'm').test(head)) return undefined;
      const base = new RegExp(String.raw`^#tb ${stream}: (\d+)/(\d+)`, 'm').exec(head);
      const isKey = Number(field(text, 'F').replace(',', '') || 1) % 2 === 1;
      const type = /, 0x/.test(text) ? (isKey ? 'I' : 'P') : '';
      return [size, type, stream, base ? String((Number(pts) * Number(base[1])) / Number(base[2])) : 'N/A'];
    },
  },
];

/** The frames in an encoder's log, or nothing if the file is something else. */
export function encoderLog(file: TextFile): FrameTable | undefined {
  const head = take(file.lines(), 2000).map(({ line, text }) => ({ line, text: text.trim().slice(0, 500) }));
  const log = LOGS.find(({ signature }) => head.some(({ text }) => signature.test(text)));
  if (!log) {
    const progress = head.find(({ text }) => /^frame= *\d+ fps=.*size=|^total_size=/.test(text));
    if (!progress) return undefined;
    throw file.error(
      "this is ffmpeg's progress, which has running totals and no frame sizes; run it with -vstats_file",
      progress.line,
    );
  }
  const comments = head
    .flatMap(({ text }) => (isComment(text) ? [text] : []))
    .slice(0, 200)
    .join('\n');
  const rows = {
    *[Symbol.iterator](): Generator<Row> {
      for (const { line, text: whole } of file.lines()) {
        const text = whole.trim().slice(0, 500);
        if (log.signature.test(text)) {
          const cells = log.read(text, comments);
          if (cells) yield { line, cells };
        } else if (!log.amidMessages && !isComment(text)) {
          yield { line, cells: [], fault: "the row is not a frame's, as the others are" };
        }
      }
    },
  };
  const sample = take(rows, 200);
  if (sample.length === 0) throw file.error('the file has no video frames');
  const key = sample.some(({ cells }) => cells[1]) ? 1 : undefined;
  const { bitsPerUnit, timed } = log;
  return {
    table: { width: 4, sample, rows },
    layout: {
      format: 'encoder-log',
      size: 0,
      bitsPerUnit,
      key,
      stream: 2,
      time: timed ? 3 : undefined,
      secondsPerUnit: 1,
    },
  };
}
