import { u32 } from '../../codecs/boxes.js';
import { AVC, HEVC, type NalCodec, nalUnits } from '../../codecs/nal.js';
import { findFrame, FRAME_HEADER_BYTES, type FrameReader } from '../../codecs/sound-frames.js';
import type { Film, FilmTrack, MediaTrack, Notify, Packets, Sample } from '../film.js';
import type { FilmFile } from '../film-file.js';
import { SoundClock } from '../sound-clock.js';
import { PROBE_BYTES, readProgramme, type Stream, UNKNOWN } from './programme.js';
import { Timeline, TS_TIMESCALE } from './timeline.js';
import { readUnits, type PesUnit } from './units.js';

const PICTURE_CODECS: Partial<Record<string, NalCodec>> = { 'H.264': AVC, 'H.265': HEVC };
const UNFRAMED = /LATM|PCM|TrueHD|Opus/;
/** The search for the first frame of a sound stream gives up after this many bytes. */
const SOUND_PROBE_BYTES = 2 ** 16;

/** A track, with the function that splits its PES units into samples. `time` is the unit's, in ticks of 90 kHz. */
interface Splitter {
  readonly track: MediaTrack;
  split(unit: PesUnit, time: number): Sample[];
}

const packetsOf = ({ pid, stride, start, position }: Packets, end: number): Packets => ({
  pid,
  stride,
  start,
  position,
  end,
});

function pictureSplitter(track: MediaTrack, codec: NalCodec): Splitter {
  const split = (unit: PesUnit, pts: number): Sample[] => {
    const units = nalUnits(unit.bytes);
    const origin = unit.position - unit.bytes.byteOffset;
    // MP4 has each unit's length where the stream has a start code.
    const pieces = units.flatMap(({ byteOffset, length }) => [
      u32(length),
      { at: origin + byteOffset, length },
    ]);
    const packets = packetsOf(unit, unit.end);
    return units.length > 0 ? [{ track, pts, duration: 0, key: codec.isKey(units), pieces, packets }] : [];
  };
  return { track, split };
}

/** A frame of sound may begin in one unit and end in another. */
function soundSplitter(track: MediaTrack, read: FrameReader): Splitter {
  const clock = new SoundClock(track.timescale);
  let rest: { bytes: Buffer; from: Packets } | undefined;
  let stated: number | undefined;
  const split = (unit: PesUnit, time: number): Sample[] => {
    const carried = rest?.bytes.length ?? 0;
    const bytes = rest ? Buffer.concat([rest.bytes, unit.bytes]) : unit.bytes;
    const originOf = (at: number): Packets => (rest && at < carried ? rest.from : unit);
    const samples: Sample[] = [];
    let [at, timed] = [0, false];
    // A frame of silence can be shorter than the longest header, so reading one at the end needs some padding.
    const padded = Buffer.concat([bytes], bytes.length + FRAME_HEADER_BYTES);
    while (at + 8 <= bytes.length) {
      const frame = read(padded, at);
      if (frame?.rate !== track.timescale) {
        at++;
        continue;
      }
      if (at >= carried && !timed) [stated, timed] = [(time * track.timescale) / TS_TIMESCALE, true];
      if (at + frame.bytes > bytes.length) break;
      const piece = { at: unit.position - carried + at + frame.skip, length: frame.bytes - frame.skip };
      const before = frame.samples === 0 ? samples.pop() : undefined;
      if (before) samples.push({ ...before, pieces: [...before.pieces, piece] });
      else if (frame.samples > 0) {
        const [pts, packets] = [clock.place(stated, frame.samples), packetsOf(originOf(at), unit.end)];
        samples.push({ track, pts, duration: frame.samples, key: true, pieces: [piece], packets });
        stated = undefined;
      }
      at += frame.bytes;
    }
    rest = at < bytes.length ? { bytes: bytes.subarray(at), from: originOf(at) } : undefined;
    return samples;
  };
  return { track, split };
}

function splitterOf({ holds, codec, language }: Stream, bytes: Buffer): Splitter | undefined {
  if (holds === 'audio') {
    const { read, frame } = findFrame(bytes) ?? {};
    return (
      read &&
      frame &&
      soundSplitter({ kind: holds, language, timescale: frame.rate, entries: [frame.entry()] }, read)
    );
  }
  const nal = PICTURE_CODECS[codec];
  const entry = nal?.entry(nalUnits(bytes));
  return nal && entry && pictureSplitter({ kind: 'video', timescale: TS_TIMESCALE, entries: [entry] }, nal);
}

/** MPEG-TS, and the M2TS of Blu-ray and camcorders. */
export function readTs(file: FilmFile, stride: number, notify: Notify): Film {
  const streams = readProgramme(file, stride, notify);
  const readable = streams.filter(({ holds, codec }) =>
    holds === 'audio' ? !UNFRAMED.test(codec) : codec in PICTURE_CODECS,
  );
  const sought = new Map<number, { stream: Stream; seen: Buffer }>(
    readable.map((stream) => [stream.pid, { stream, seen: Buffer.alloc(0) }]),
  );
  const [splitters, firsts] = [new Map<number, Splitter>(), new Map<number, number>()];
  for (const { pid, pts, bytes } of readUnits(file, stride, [...sought.keys()], notify, PROBE_BYTES)) {
    const search = sought.get(pid);
    if (!search) continue;
    if (!firsts.has(pid)) firsts.set(pid, pts);
    const isSound = search.stream.holds === 'audio';
    search.seen = isSound ? Buffer.concat([search.seen, bytes]) : bytes;
    const splitter = splitterOf(search.stream, search.seen);
    if (splitter) splitters.set(pid, splitter);
    if (splitter && search.stream.codec === 'DTS-HD')
      notify('Of its DTS-HD sound, only the DTS core is served.');
    if (splitter || (isSound && search.seen.length > SOUND_PROBE_BYTES)) sought.delete(pid);
    if (sought.size === 0) break;
  }
  const tracks = streams.flatMap((stream): FilmTrack[] => {
    const track = splitters.get(stream.pid)?.track;
    if (track) return [track];
    if (!readable.includes(stream)) return [{ ...stream, kind: 'unsupported' }];
    // A stream of these types with no timed data is not sound. Broadcasters use the type of DTS-HD to mark adverts.
    if (!firsts.has(stream.pid) && [UNKNOWN, 'DTS-HD'].includes(stream.codec)) return [];
    return [
      {
        ...stream,
        kind: 'unsupported',
        codec: stream.codec === UNKNOWN ? UNKNOWN : `${stream.codec} that is scrambled or empty`,
      },
    ];
  });
  return {
    tracks,
    *samples(wanted) {
      const pids = [...splitters].filter(([, { track }]) => wanted.has(track)).map(([pid]) => pid);
      const timeline = new Timeline(pids.flatMap((pid) => firsts.get(pid) ?? []));
      for (const unit of readUnits(file, stride, pids, notify)) {
        yield* splitters.get(unit.pid)?.split(unit, timeline.place(unit.pid, unit.pts)) ?? [];
      }
    },
  };
}
