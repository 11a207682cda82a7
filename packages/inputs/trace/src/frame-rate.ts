const NTSC = 1000 / 1001;
const WHOLE_RATES = [5, 6, 8, 10, 12, 12.5, 15, 20, 24, 25, 30, 48, 50, 60, 90, 100, 120, 240];
const USUAL_RATES = [...WHOLE_RATES, ...[24, 30, 60, 120].map((rate) => rate * NTSC)];

/** The frame rate that a list of timestamps shows. */
export interface FrameClock {
  /** Frames a second. */
  readonly fps: number;
  /** Set when frames at `fps` do not fall where the timestamps put them. */
  readonly notice?: string;
}

/** The rate in common use that is nearest to `fps`. `whole` leaves out 29.97 and its kin. */
export function nearestUsualRate(fps: number, whole = false): number {
  const distance = (rate: number): number => Math.abs(Math.log(rate / fps));
  return (whole ? WHOLE_RATES : USUAL_RATES).reduce((best, rate) =>
    distance(rate) < distance(best) ? rate : best,
  );
}

export function isUsualRate(fps: number): boolean {
  return USUAL_RATES.includes(fps);
}

export function formatFps(fps: number): string {
  return `${Number(fps.toPrecision(5))} frames/s`;
}

/**
 * The frame rate that timestamps in seconds show, or nothing if they show none. They may step back (coding
 * order), repeat, be rounded or jump (a splice). NaN stands for one that is missing.
 */
export function frameClock(times: Float64Array): FrameClock | undefined {
  const known = times.filter((time) => Number.isFinite(time));
  const repeats = known.reduce((count, time, frame) => count + Number(time === known[frame - 1]), 0);
  known.sort();
  const gaps = known
    .subarray(1)
    .map((time, frame) => time - known[frame])
    .filter((gap) => gap > 1e-7)
    .sort();
  const span = known[known.length - 1] - known[0];
  if (gaps.length === 0 || span === Infinity) return undefined;
  const median = gaps[(gaps.length - 1) >> 1];
  if (repeats > known.length / 3 || known.length < 0.7 * times.length) {
    // The clock ticks more slowly than the frames come, or only some frames are stamped.
    return { fps: snap(times.length / (span + median), median / span / 2) };
  }
  const regular = gaps.filter((gap) => Math.abs(gap - median) <= 0.45 * median);
  // A file in coding order that is cut short has a few holes at its end.
  if (gaps.length - regular.length > Math.max(2, gaps.length / 50) + times.length - known.length) {
    const fps = snap((times.length - 1) / span, 0);
    return {
      fps,
      notice: `The frame rate varies, so frames are spaced evenly at its mean, ${formatFps(fps)}.`,
    };
  }
  const seconds = regular.reduce((sum, gap) => sum + gap);
  const rate = regular.length / seconds;
  const precise = regular[regular.length - 1] - regular[0] < 2.5e-6;
  const fps = precise ? snap(rate, 0, 2e-6 / seconds + 1e-7) : snap(rate, Math.min(0.001 / seconds, 0.005));
  if (span - times.length / fps <= Math.max(1, span / 100)) return { fps };
  return { fps, notice: `The timestamps have gaps, which are closed: frames follow at ${formatFps(fps)}.` };
}

/**
 * Rounds a measured frame rate. In order of preference, the result is a whole rate within `roundingError` of
 * `fps`, a usual rate within `tolerance` of it, or `fps` without the noise in its last digits. Both margins
 * are fractions of the rate.
 */
function snap(fps: number, roundingError: number, tolerance = 0.002): number {
  const error = (rate: number): number => Math.abs(fps / rate - 1);
  const [whole, usual] = [nearestUsualRate(fps, true), nearestUsualRate(fps)];
  if (error(whole) <= roundingError) return whole;
  if (error(usual) <= tolerance) return usual;
  const [byRate, byInterval] = [Number(fps.toPrecision(6)), 1 / Number((1 / fps).toPrecision(3))];
  return error(byInterval) < 1e-9 ? byInterval : byRate;
}
