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
 * The container and playlist parsers are loaded only when a file needs them.
 *
 * @packageDocumentation
 */
export type { Trace, TraceOptions } from '@rondocast/trace';
export { readVideo, type VideoFormat } from './read-video.js';
