/**
 * The frames of a video, from whatever the user has: MP4, MPEG-TS, Matroska, HLS or a frame-size trace.
 *
 * ```ts
 * import { readVideo } from '@rondocast/media';
 *
 * const { video, format, notices } = await readVideo([...input.files]);
 * console.log(format, video.length, video.bitsPerSecond);
 * ```
 *
 * The container parser is loaded only when a file needs it.
 *
 * @packageDocumentation
 */
export type { Trace, TraceOptions } from '@rondocast/trace';
export { SOUND_LEFT_OUT_NOTICE } from './frame-list.js';
export { parsePlaylist, type PlaylistOptions } from './hls/parser.js';
export type { Keyed, Playlist, Reference, Segment, Tag } from './hls/playlist.js';
export { readVideo, type VideoFormat } from './read-video.js';
