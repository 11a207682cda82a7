// Chromium cannot play MP3 in MP4. A title that is only MP3 is therefore served as packed audio (RFC 8216, 3.4).
import { ascii, u16, u32, u64, u8 } from '../codecs/boxes.js';
import { audioCodec } from '../codecs/describe.js';
import type { MediaTrack } from '../films/film.js';

export const PACKED_MP3 = 'mp4a.40.34';

export const isPacked = (tracks: readonly MediaTrack[]): boolean =>
  tracks.length === 1 && tracks[0].kind === 'audio' && audioCodec(tracks[0].entries[0]) === 'mp4a.6B';

/** The ID3 tag that starts a segment, and says at which second its first frame plays. */
export function timestampTag(seconds: number): Buffer {
  const ticks = Math.max(0, Math.round(90_000 * seconds)) % 2 ** 33;
  const content = Buffer.concat([ascii('com.apple.streaming.transportStreamTimestamp\0'), u64(ticks)]);
  const frame = Buffer.concat([ascii('PRIV'), u32(content.length), u16(0), content]);
  return Buffer.concat([ascii('ID3'), u8(4, 0, 0), u32(frame.length), frame]);
}
