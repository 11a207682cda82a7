import { isComment, type Line, recordTable, type Table, take, type TextFile } from '@rondocast/text';

/** A packet, a frame or anything else that ffprobe describes. */
interface Section {
  readonly line: number;
  readonly name: string;
  readonly value?: Record<string, string>;
  readonly fault?: string;
}

type Writer = (lines: Iterable<Line>) => Iterable<Section>;

export const OTHER_SECTION = /^(?:side_data|stream|format|program|chapter|subtitle|frame|packet)$/i;
/** Only the fields that frames are read from are kept, so that a damaged section cannot grow without end. */
const KEPT =
  /^(?:(?:pkt_)?(?:size|[pd]ts_time|duration_time)|\w{4,5}_type|stream_index|key_frame|flags|best_effort_timestamp_time|width)$/;
const FIELD = String.raw`(?:media_type|codec_type|stream_index|key_frame|(?:pkt_)?(?:size|[pd]ts|duration|pos)(?:_time)?|best_effort_timestamp\w*|pict_type)=`;

/** Each of ffprobe's writers that names its fields, known by a line that only it prints. */
const WRITERS: [signature: RegExp, writer: Writer][] = [
  [/^\[(?:FRAME|PACKET|STREAM|FORMAT)\]$/i, bracketed],
  [/^\[(?:\w+\.)?(?:frame|packet)\.\d+\]$/, ini],
  [/^(?:\w+\W)?(?:frame|packet)\W\d+\W\w+=|^(?:frames_frame|packets_packet)_\d+_/, flat],
  [/<(?:ffprobe|frame |packet )/, xml],
  [new RegExp(String.raw`^(?:frame|packet)[|,;:\t]\w+=|^${FIELD}[^=]*[|,;\t]\w+=`), compact],
  [new RegExp(`^${FIELD}[^=]*$`), unwrapped],
];

/** The packets or frames in ffprobe's text output, or nothing if the file is something else. */
export function ffprobeSections(file: TextFile): Table | undefined {
  const lines = {
    *[Symbol.iterator](): Generator<Line> {
      for (const { line, text } of file.lines()) if (!isComment(text)) yield { line, text: text.trim() };
    },
  };
  const head = take(lines, 1000);
  const writer = WRITERS.find(([signature]) =>
    head.some(({ text }) => signature.test(text.slice(0, 200))),
  )?.[1];
  // A table with one setting above it, such as "duration=60", is not ffprobe's output. There, most lines have
  // an equals sign.
  if (
    !writer ||
    (writer === unwrapped && head.filter(({ text }) => text.includes('=')).length < head.length / 2)
  ) {
    return undefined;
  }
  if (writer === bracketed && !head.some(({ text }) => /^\w+=/.test(text)))
    throw unnamedFields(file, head[0].line);
  // With both packets and frames shown, each picture is there twice.
  const wanted = take(writer(lines), 100).some(({ name }) => name === 'packet') ? 'packet' : 'frame';
  return recordTable({
    *[Symbol.iterator]() {
      for (const section of writer(lines)) if (section.name === wanted || section.fault) yield section;
    },
  });
}

export function unnamedFields(file: TextFile, line: number): Error {
  return file.error(
    "the lines hold several of ffprobe's fields in turn, without their names; leave out nokey=1, or print them with -of json",
    line,
  );
}

function addField(fields: Record<string, string>, text: string): void {
  const name = text.slice(0, text.indexOf('='));
  if (KEPT.test(name)) fields[name] ??= text.slice(name.length + 1).replace(/["\\]/g, '');
}

function* bracketed(lines: Iterable<Line>): Generator<Section> {
  let open: Required<Omit<Section, 'fault'>> | undefined;
  let nested = 0;
  for (const { line, text } of lines) {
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

/** Joins lines into sections. `opens` gives the name of the section that a line begins, if it begins one. */
function* joined(
  lines: Iterable<Line>,
  opens: (text: string) => string | undefined,
  fieldOf = (text: string): string => text,
): Generator<Section> {
  let open: Required<Omit<Section, 'fault'>> | undefined;
  for (const { line, text } of lines) {
    const name = opens(text);
    if (name !== undefined && open) yield open;
    if (name !== undefined) open = { line, name, value: {} };
    if (open) addField(open.value, fieldOf(text));
  }
  if (open) yield open;
}

function ini(lines: Iterable<Line>): Iterable<Section> {
  return joined(lines, (text) =>
    text.startsWith('[') ? (/(frame|packet)\.\d+\]$/.exec(text)?.[1] ?? '') : undefined,
  );
}

function flat(lines: Iterable<Line>): Iterable<Section> {
  const PREFIX = /^(?:(?:packets_and_)?(?:frames|packets).)?(frame|packet).\d+./;
  let last: string | undefined;
  const opens = (text: string): string | undefined => {
    const [prefix, name] = PREFIX.exec(text) ?? ['', ''];
    const isNew = prefix !== last;
    last = prefix;
    return isNew ? name : undefined;
  };
  return joined(lines, opens, (text) => text.replace(PREFIX, ''));
}

/** With no wrappers, a section begins where the first field comes again, and streams and the format follow them. */
function* unwrapped(lines: Iterable<Line>): Generator<Section> {
  let first: string | undefined;
  let ended = false;
  const opens = (text: string): string | undefined => {
    const name = text.slice(0, text.indexOf('=') + 1);
    if (first === undefined && new RegExp(`^${FIELD}`).test(name)) first = name;
    ended ||= first !== undefined && /^(?:index|filename|program_id)=/.test(name);
    return ended ? '' : name === first ? 'frame' : undefined;
  };
  yield* joined(lines, opens);
}

function* xml(lines: Iterable<Line>): Generator<Section> {
  for (const { line, text } of lines) {
    for (const [, name, attributes, end] of text.matchAll(/<(frame|packet) ([^<>]*)(>?)/g)) {
      const value = {};
      for (const [field] of attributes.matchAll(/\b\w{1,40}="[^"]*"/g)) addField(value, field);
      yield end ? { line, name, value } : { line, name, fault: `the ${name} is cut short` };
    }
  }
}

/** One section a line, with any separator, and with or without its name in front. */
function* compact(lines: Iterable<Line>): Generator<Section> {
  for (const { line, text } of lines) {
    const fields = text.split(/[|,;\t]|:(?=[a-z])/);
    const value = {};
    for (const field of fields) addField(value, field);
    const isOther = /^(?:index|filename|program_id|side_data_type)=|^$/.test(fields[0]);
    const name = isOther ? 'stream' : fields[0].includes('=') ? 'frame' : fields[0];
    yield OTHER_SECTION.test(name)
      ? { line, name, value }
      : { line, name, fault: 'the row is no section of ffprobe' };
  }
}
