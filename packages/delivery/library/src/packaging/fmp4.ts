// Writes fragmented MP4. It has no edit lists and no negative offsets, which players disagree about.
import { ascii, box, contentOf, u16, u32, u64, zeros } from '../codecs/boxes.js';
import { sizeIn, videoBoxes } from '../codecs/entries.js';
import { TFHD, TRUN } from '../codecs/fragment-flags.js';
import { type MediaTrack, sizeOf } from '../films/film.js';
import type { TimedSample } from './decode-times.js';

/** The matrix of a track that is neither rotated nor scaled. */
const IDENTITY = u32(1 << 16, 0, 0, 0, 1 << 16, 0, 0, 0, 1 << 30);
/** The flags of a sample that depends on no other, and of one that does. */
const [KEY, NOT_KEY] = [0x2000000, 0x1010000];

/** Width and height as shown, in 16.16 fixed point. */
function shownSize(entry: Buffer): Buffer {
  const { width, height } = sizeIn(entry);
  const shape = contentOf(videoBoxes(entry), 'pasp');
  const stretch = shape?.length === 8 ? shape.readUInt32BE(0) / shape.readUInt32BE(4) : 1;
  return u16(Math.round(width * (stretch > 0 && stretch < 16 ? stretch : 1)), 0, height, 0);
}

function trackBox({ kind, timescale, entries, matrix = IDENTITY, language }: MediaTrack, id: number): Buffer {
  const isVideo = kind === 'video';
  const size = isVideo ? shownSize(entries[0]) : zeros(8);
  const code = /^[a-z]{3}$/.exec(language ?? '')?.[0] ?? 'und';
  const packed = [...code].reduce((bits, letter) => 32 * bits + letter.charCodeAt(0) - 0x60, 0);
  const empty = [box('stts', zeros(8)), box('stsc', zeros(8)), box('stsz', zeros(12)), box('stco', zeros(8))];
  return box(
    'trak',
    box('tkhd', u32(3, 0, 0, id, 0, 0, 0, 0), u16(0, 0, isVideo ? 0 : 0x100, 0), matrix, size),
    box(
      'mdia',
      box('mdhd', u32(0, 0, 0, timescale, 0), u16(packed, 0)),
      box('hdlr', zeros(8), ascii(isVideo ? 'vide' : 'soun'), zeros(13)),
      box(
        'minf',
        isVideo ? box('vmhd', u32(1, 0, 0)) : box('smhd', zeros(8)),
        box('dinf', box('dref', u32(0, 1), box('url ', u32(1)))),
        box('stbl', box('stsd', u32(0, entries.length), ...entries), ...empty),
      ),
    ),
  );
}

export function initSegment(tracks: readonly MediaTrack[]): Buffer {
  const playing = [u32(1 << 16), u16(0x100), zeros(10), IDENTITY];
  const movie = box(
    'moov',
    box('mvhd', u32(0, 0, 0, 1000, 0), ...playing, zeros(24), u32(tracks.length + 1)),
    ...tracks.map((track, index) => trackBox(track, index + 1)),
    box('mvex', ...tracks.map((_, index) => box('trex', u32(0, index + 1, 1, 0, 0, 0)))),
  );
  return Buffer.concat([box('ftyp', ascii('iso6'), u32(0), ascii('iso6iso5mp41')), movie]);
}

function trackFragment(id: number, samples: readonly TimedSample[], shift: number, offset: number): Buffer {
  const [{ track, duration, dts, entry = 0 }] = samples;
  const [isVideo, isUneven] = [
    track.kind === 'video',
    samples.some((sample) => sample.duration !== duration),
  ];
  const flags =
    TRUN.offset | TRUN.size | (isUneven ? TRUN.duration : 0) | (isVideo ? TRUN.flags | TRUN.composition : 0);
  const rows = Buffer.allocUnsafe(16 * samples.length);
  let at = 0;
  for (const sample of samples) {
    if (isUneven) at = rows.writeUInt32BE(sample.duration, at);
    at = rows.writeUInt32BE(sizeOf(sample), at);
    if (isVideo)
      at = rows.writeUInt32BE(sample.pts - sample.dts, rows.writeUInt32BE(sample.key ? KEY : NOT_KEY, at));
  }
  const defaults = TFHD.baseIsFragment | TFHD.entry | TFHD.duration | TFHD.flags;
  return box(
    'traf',
    box('tfhd', u32(defaults, id, entry + 1, duration, KEY)),
    box('tfdt', u32(1 << 24), u64(Math.max(0, dts + Math.round(shift * track.timescale)))),
    box('trun', u32(flags, samples.length, offset), rows.subarray(0, at)),
  );
}

/** All of a fragment that comes before the samples' own bytes. `runs` has the samples of each track, if any. */
export function fragmentHeader(
  sequence: number,
  runs: readonly (readonly TimedSample[])[],
  shift: number,
): Buffer {
  const sizes = runs.map((samples) => samples.reduce((sum, sample) => sum + sizeOf(sample), 0));
  const before = (count: number): number => sizes.slice(0, count).reduce((sum, size) => sum + size, 0);
  const fragment = (dataAt: number): Buffer =>
    box(
      'moof',
      box('mfhd', u32(0, sequence)),
      ...runs.flatMap((run, index) =>
        run.length > 0 ? trackFragment(index + 1, run, shift, dataAt + before(index)) : [],
      ),
    );
  return Buffer.concat([fragment(fragment(0).length + 8), u32(8 + before(runs.length)), ascii('mdat')]);
}
