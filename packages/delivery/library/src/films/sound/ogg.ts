// Ogg (RFC 3533) with Opus in it.
import { OPUS_RATE, opusEntry, opusSamples } from '../../codecs/xiph.js';
import { CUT_SHORT, DAMAGED, type Film, type MediaTrack, type Notify, type Sample } from '../film.js';
import { Cursor, type FilmFile } from '../film-file.js';

const PAGE_HEADER_BYTES = 27;

type Range = { at: number; length: number };

/** The packets of the first stream. One that goes on in the next page has several ranges. */
function* packetsOf(file: FilmFile, notify: Notify): Generator<Range[]> {
  const serial = file.read(14, 4);
  let packet: Range[] = [];
  for (let at = 0; at < file.size;) {
    const header = file.read(at, PAGE_HEADER_BYTES + 255);
    if (header.toString('latin1', 0, 4) !== 'OggS') return notify(DAMAGED);
    const sizes = header.subarray(PAGE_HEADER_BYTES, PAGE_HEADER_BYTES + header[26]);
    const isOurs = serial.equals(header.subarray(14, 18));
    if (!isOurs) notify('It holds several streams, and only the first is served.');
    at += PAGE_HEADER_BYTES + sizes.length;
    for (const length of sizes) {
      if (at + length > file.size) return notify(CUT_SHORT);
      if (isOurs) packet.push({ at, length });
      at += length;
      if (isOurs && length < 255) {
        yield packet;
        packet = [];
      }
    }
  }
}

export function readOgg(file: FilmFile, notify: Notify): Film {
  const [first = []] = packetsOf(file, notify) as Iterable<Range[] | undefined>;
  const head = Buffer.concat(first.slice(0, 2).map(({ at, length }) => file.read(at, length)));
  const name = /^.?(OpusHead|vorbis|FLAC|Speex)/s.exec(head.toString('latin1'))?.[1];
  if (name !== 'OpusHead') {
    const codec = name ? `${name.replace('v', 'V')} in Ogg` : 'Ogg video';
    return { tracks: [{ kind: 'unsupported', holds: name ? 'audio' : 'video', codec }], samples: () => [] };
  }
  const track: MediaTrack = { kind: 'audio', timescale: OPUS_RATE, entries: [opusEntry(head)] };
  function* samples(): Generator<Sample> {
    const cursor = new Cursor(file);
    let [pts, headers] = [0, 2];
    for (const pieces of packetsOf(file, notify)) {
      if (headers-- > 0 || pieces[0].length === 0) continue;
      cursor.position = pieces[0].at;
      const duration = opusSamples(cursor.peek(2));
      yield { track, pts, duration, key: true, pieces };
      pts += duration;
    }
  }
  return { tracks: [track], samples };
}
