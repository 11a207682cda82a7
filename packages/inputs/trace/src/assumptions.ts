import { isComment, take, type TextFile } from '@rondocast/text';
import { formatFps, frameClock, isUsualRate, nearestUsualRate } from './frame-rate.js';
import type { ColumnLayout } from './layout.js';

const ASSUMED_FPS = 25;

const TICKS: [name: string, seconds: number][] = [
  ['milliseconds', 1e-3],
  ['ticks of 90 kHz', 1 / 90_000],
  ['microseconds', 1e-6],
];

const RATE = String.raw`(\d{1,6}(?:[.,]\d+)?)(?:/(\d+))?`;
const STATED_FPS = [
  new RegExp(String.raw`\b(?:fps|frame[ _-]?rate|frames (?:per|a) second)\b[^\w\n]{1,6}${RATE}`, 'i'),
  new RegExp(String.raw`(?<![\w.])${RATE} ?(?:fps|frames?(?:/| per | a )s(?:ec|econd)?)\b`, 'i'),
];
const STATED_UNIT = [/\b(?:in |units?\W{1,4})(bit|byte)s?\b(?!\/| per)/i];

/** What a comment or a title above the rows says. The patterns' first group is the value. */
function stated(
  file: TextFile,
  patterns: readonly RegExp[],
): { line: number; match: RegExpExecArray } | undefined {
  const head = take(file.lines(), 50).filter(
    ({ text }) => isComment(text) || /^\W*[a-z]|^\d+ ?fps/i.test(text),
  );
  for (const pattern of patterns) {
    for (const { line, text } of head) {
      const match = pattern.exec(text.slice(0, 2000));
      if (match) return { line, match };
    }
  }
  return undefined;
}

/** Bits in one unit of size. */
export function detectUnit(file: TextFile, layout: ColumnLayout, sizes: Float64Array): number {
  if (layout.bitsPerUnit) return layout.bitsPerUnit;
  const unit = stated(file, STATED_UNIT);
  if (unit) {
    const name = unit.match[1].toLowerCase();
    file.notify(`Sizes are taken as ${name}s, as line ${unit.line} says (--unit overrides this).`);
    return name === 'bit' ? 1 : 8;
  }
  const bits = sizes.every((size) => size % 8 === 0);
  file.notify(
    bits
      ? 'Sizes are taken as bits, since all are multiples of 8 (--unit overrides this).'
      : 'Sizes are taken as bytes, since not all are multiples of 8 (--unit overrides this).',
  );
  return bits ? 1 : 8;
}

/** Frames a second. */
export function detectFps(file: TextFile, layout: ColumnLayout, times: Float64Array): number {
  const assume = (fps: number, why: string): number => {
    file.notify(`${why}, so ${formatFps(fps)} is assumed (--fps overrides this).`);
    return fps;
  };
  const statement = stated(file, STATED_FPS);
  const statedFps = Number(statement?.match[1].replace(',', '.')) / Number(statement?.match[2] ?? 1);
  /** For when the timestamps give no rate. */
  const fallBack = (fps: number, why: string): number => {
    if (!statement || !(statedFps > 0 && statedFps <= 1000)) return assume(fps, why);
    file.notify(`Line ${statement.line} gives ${formatFps(statedFps)} (--fps overrides this).`);
    return statedFps;
  };
  if (layout.time === undefined) return fallBack(ASSUMED_FPS, 'The file has no timestamps');
  if (layout.clock === 'sent') {
    const fps = (times.length - 1) / (times[times.length - 1] - times[0]);
    return fallBack(
      fps > 0 && fps < Infinity ? nearestUsualRate(fps, true) : 30,
      'Send times are no frame clock',
    );
  }
  let elapsed = 0;
  const stamps = layout.clock === 'durations' ? times.map((duration) => (elapsed += duration || 0)) : times;
  const clockIn = (seconds: number): ReturnType<typeof frameClock> =>
    frameClock(stamps.map((time) => time * seconds));
  let clock = clockIn(layout.secondsPerUnit ?? 1);
  if (layout.clock === 'received' && !(clock && isUsualRate(clock.fps) && isSteady(times, clock.fps))) {
    return fallBack(ASSUMED_FPS, "This layout's times are no frame clock");
  }
  if (clock && layout.secondsPerUnit === undefined && clock.fps < 1) {
    const ticks = TICKS.find(([, seconds]) => isUsualRate(clockIn(seconds)?.fps ?? 0));
    if (ticks) clock = clockIn(ticks[1]);
    else if (clock.fps < 0.1) return fallBack(ASSUMED_FPS, 'The unit of the timestamps is unknown');
    if (clock) assume(clock.fps, `Times seem to be in ${ticks?.[0] ?? 'seconds'}`);
  }
  if (!clock) return fallBack(ASSUMED_FPS, 'The timestamps show no frame rate');
  if (clock.notice) file.notify(clock.notice);
  return clock.fps;
}

/** Whether every frame is within a millisecond of its tick. */
function isSteady(times: Float64Array, fps: number): boolean {
  return times[0] >= 0 && times.every((time, frame) => Math.abs(time - times[0] - frame / fps) <= 0.001);
}
