import { pcmEntry } from '../../codecs/pcm.js';
import { CUT_SHORT, type Film, type MediaTrack, type Notify, type Sample } from '../film.js';
import type { FilmFile } from '../film-file.js';

const [WHOLE, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const SAMPLE_FRAMES = 2048;

function chunkOf(file: FilmFile, name: string): { at: number; size: number } {
  for (let at = 12; at + 8 <= file.size;) {
    const header = file.read(at, 8);
    const size = header.readUInt32LE(4);
    if (header.toString('latin1', 0, 4) === name) return { at: at + 8, size };
    at += 8 + size + (size % 2);
  }
  throw new RangeError(`its ${name.trim()} chunk is missing`);
}

/** WAV files of uncompressed sound. */
export function readWave(file: FilmFile, notify: Notify): Film {
  const header = file.read(chunkOf(file, 'fmt ').at, 40);
  const coding = header.readUInt16LE(header.readUInt16LE(0) === EXTENSIBLE ? 24 : 0);
  const format = {
    channels: header.readUInt16LE(2),
    rate: header.readUInt32LE(4),
    depth: header.readUInt16LE(14),
  };
  const entry =
    (coding === WHOLE || coding === FLOAT) && pcmEntry(format, coding === FLOAT ? 'float' : 'little');
  const frameBytes = (format.channels * format.depth) / 8;
  if (!entry || frameBytes === 0 || format.rate === 0) {
    return { tracks: [{ kind: 'unsupported', holds: 'audio', codec: 'compressed WAV' }], samples: () => [] };
  }
  const { at, size } = chunkOf(file, 'data');
  // A program that wrote to a pipe could not go back to fill in the size.
  const isUnknown = size === 0 || size === 0xffffffff;
  if (!isUnknown && at + size > file.size) notify(CUT_SHORT);
  const frames = Math.floor(Math.min(isUnknown ? Infinity : size, file.size - at) / frameBytes);
  const track: MediaTrack = { kind: 'audio', timescale: format.rate, entries: [entry] };
  function* samples(): Generator<Sample> {
    for (let pts = 0; pts < frames; pts += SAMPLE_FRAMES) {
      const duration = Math.min(SAMPLE_FRAMES, frames - pts);
      yield {
        track,
        pts,
        duration,
        key: true,
        pieces: [{ at: at + pts * frameBytes, length: duration * frameBytes }],
      };
    }
  }
  return { tracks: [track], length: frames / format.rate, samples };
}
