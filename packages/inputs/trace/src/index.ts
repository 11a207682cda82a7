/**
 * Frame-size traces of video: reading them, describing them and making synthetic ones.
 *
 * ```ts
 * import { describeVideo, readTrace } from '@rondocast/trace';
 *
 * const bytes = new TextEncoder().encode('1 I 0 5340\n2 P 80 1542\n3 B 40 134\n');
 * const { video, format } = await readTrace(bytes);
 * console.log(format, describeVideo(video).totalBits); // tu-berlin 56128
 * ```
 *
 * @packageDocumentation
 */
export { bitRateProfile, describeVideo, traceCsv, type VideoDescription } from './describe.js';
export { type FrameClock, frameClock } from './frame-rate.js';
export type { TraceFormat } from './layout.js';
export { checkTraceOptions, chooseRendition, type Trace, type TraceOptions } from './options.js';
export { readTrace } from './read-trace.js';
export { type FilmOptions, syntheticFilm } from './synthetic-film.js';
