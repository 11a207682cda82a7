import type { UnsupportedTrack, Notify } from '../film.js';
import type { FilmFile } from '../film-file.js';
import { PACKET_BYTES, payloadAt, pidAt, startsUnit } from './packets.js';
import { scanPackets } from './units.js';

/** Tables and parameter sets are repeated at least every few seconds, so they are found within this. */
export const PROBE_BYTES = 2 ** 25;

type Kind = [holds: UnsupportedTrack['holds'], codec: string];

const STREAM_TYPES: Partial<Record<number, Kind>> = {
  0x01: ['video', 'MPEG-1'],
  0x02: ['video', 'MPEG-2'],
  0x10: ['video', 'MPEG-4 Part 2'],
  0x1b: ['video', 'H.264'],
  0x24: ['video', 'H.265'],
  0x33: ['video', 'H.266'],
  0xea: ['video', 'VC-1'],
  0x03: ['audio', 'MPEG audio'],
  0x04: ['audio', 'MPEG audio'],
  0x0f: ['audio', 'AAC'],
  0x11: ['audio', 'AAC in LATM'],
  0x80: ['audio', 'Blu-ray PCM'],
  0x81: ['audio', 'AC-3'],
  0x82: ['audio', 'DTS'],
  0x83: ['audio', 'TrueHD'],
  0x84: ['audio', 'E-AC-3'],
  0x85: ['audio', 'DTS-HD'],
  0x86: ['audio', 'DTS-HD'],
  0x87: ['audio', 'E-AC-3'],
  0x90: ['subtitles', 'PGS'],
};
const PRIVATE_DATA = 0x06;
const TAGS = { registration: 0x05, language: 0x0a, teletext: 0x56, subtitles: 0x59 };
/** Private data has no type, so only its frames can say what it is. */
export const UNKNOWN = 'an unknown codec';

export interface Stream extends Pick<UnsupportedTrack, 'holds' | 'codec' | 'language'> {
  readonly pid: number;
}

function privateKind(descriptors: ReadonlyMap<number, Buffer>): Kind {
  if (descriptors.has(TAGS.subtitles)) return ['subtitles', 'DVB'];
  if (descriptors.has(TAGS.teletext)) return ['subtitles', 'Teletext'];
  return [
    'audio',
    descriptors.get(TAGS.registration)?.toString('latin1') === 'Opus' ? 'Opus in MPEG-TS' : UNKNOWN,
  ];
}

function streamsIn(table: Buffer): Stream[] {
  const streams: Stream[] = [];
  const lengthAt = (at: number): number => table.readUInt16BE(at) & 0xfff;
  for (let at = 12 + lengthAt(10); at + 5 <= table.length; at += 5 + lengthAt(at + 3)) {
    const descriptors = new Map<number, Buffer>();
    for (let next = at + 5; next < at + 5 + lengthAt(at + 3); next += 2 + table[next + 1]) {
      descriptors.set(table[next], table.subarray(next + 2, next + 2 + table[next + 1]));
    }
    const kind = table[at] === PRIVATE_DATA ? privateKind(descriptors) : STREAM_TYPES[table[at]];
    const language = (descriptors.get(TAGS.language) ?? descriptors.get(TAGS.subtitles))?.toString(
      'latin1',
      0,
      3,
    );
    if (kind)
      streams.push({ pid: table.readUInt16BE(at + 1) & 0x1fff, holds: kind[0], codec: kind[1], language });
  }
  return streams;
}

/** The streams of the first programme that the file really holds. A recording often lists others too. */
export function readProgramme(file: FilmFile, stride: number, notify: Notify): Stream[] {
  const drafts = new Map<number, Buffer>();
  const tables = new Map<number, Buffer>();
  const present = new Set<number>();
  let wanted = [0];
  const chunks = scanPackets(file, stride, PROBE_BYTES, (bytes, at) => {
    const pid = pidAt(bytes, at);
    present.add(pid);
    if (!wanted.includes(pid) || tables.has(pid)) return;
    const [payload, before] = [bytes.subarray(payloadAt(bytes, at), at + PACKET_BYTES), drafts.get(pid)];
    const draft = startsUnit(bytes, at)
      ? Buffer.from(payload.subarray(1 + payload[0]))
      : before && Buffer.concat([before, payload]);
    if (!draft || draft.length < 12 || draft[0] !== (pid === 0 ? 0 : 2)) return;
    drafts.set(pid, draft);
    const length = 3 + (draft.readUInt16BE(1) & 0xfff);
    if (draft.length < length) return;
    const table = draft.subarray(0, length - 4);
    tables.set(pid, table);
    if (pid !== 0) return;
    wanted = [];
    for (let row = 8; row + 4 <= table.length; row += 4) {
      if (table.readUInt16BE(row) !== 0) wanted.push(table.readUInt16BE(row + 2) & 0x1fff);
    }
  });
  const programmes = (): Stream[][] =>
    wanted
      .map((pid) => (pid === 0 ? undefined : tables.get(pid)))
      .map((table) => (table ? streamsIn(table) : []))
      .filter((streams) => streams.some(({ pid }) => present.has(pid)));
  while (!chunks.next().done && programmes().length < wanted.length);
  const [first, ...others] = programmes() as (Stream[] | undefined)[];
  if (!first) throw new RangeError('it lists no programme');
  if (others.length > 0) notify(`It holds ${others.length + 1} programmes, and only the first is served.`);
  return first;
}
