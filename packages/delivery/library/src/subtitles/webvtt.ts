import type { Cue } from './cues.js';

/** Subtitles are small, so long segments keep a title's list of files short. */
const [LEAST_SECONDS, MOST_SECONDS] = [20, 40];

export interface TextSegment {
  /** The part of the title in which it starts. */
  readonly part: number;
  /** Seconds. */
  readonly duration: number;
  readonly text: string;
}

function timestamp(seconds: number): string {
  const whole = Math.round(1000 * Math.max(0, seconds));
  const hours = String(Math.floor(whole / 3_600_000)).padStart(2, '0');
  return hours + new Date(whole).toISOString().slice(13, 23);
}

const cueBlock = ({ start, end, settings, text }: Cue): string =>
  `${timestamp(start)} --> ${timestamp(end)}${settings ? ` ${settings}` : ''}\n${text}\n`;

/**
 * Cuts cues into segments at some of `bounds`, the seconds at which the parts start and the last one ends. It cuts
 * between cues where it can, and repeats a cue where it cannot. `shift` is the media's time at second 0 of the film.
 */
export function* textSegments(
  all: readonly Cue[],
  bounds: readonly number[],
  shift: number,
): Generator<TextSegment> {
  const cues = all.filter(({ start, end, text }) => text && end > Math.max(0, start) && end < 1e9);
  cues.sort((a, b) => a.start - b.start);
  const header = `WEBVTT\nX-TIMESTAMP-MAP=MPEGTS:${Math.round(90_000 * shift)},LOCAL:00:00:00.000\n`;
  let shown: Cue[] = [];
  for (let part = 0, next = 0, end = 1; end < bounds.length; end++) {
    while (next < cues.length && cues[next].start < bounds[end]) shown.push(cues[next++]);
    const [duration, continuing] = [bounds[end] - bounds[part], shown.filter((cue) => cue.end > bounds[end])];
    if (end < bounds.length - 1 && duration < (continuing.length > 0 ? MOST_SECONDS : LEAST_SECONDS))
      continue;
    yield { part, duration, text: [header, ...shown.map(cueBlock)].join('\n') };
    [part, shown] = [end, continuing];
  }
}
