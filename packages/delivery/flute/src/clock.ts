/** Gives the seconds since 1970, as `() => Date.now() / 1000` does. */
export type Clock = () => number;

const NTP_AT_1970 = 2_208_988_800;
/** Past the year 5000 in seconds, but only 1973 in milliseconds. */
const LATEST_SECONDS = 1e11;

/** Wraps a caller's clock to catch the wrong unit, which would otherwise expire every table at once. */
export function checkedClock(clock: Clock): Clock {
  return () => {
    const now = clock();
    if (now >= 0 && now < LATEST_SECONDS) return now;
    throw new RangeError(`clock must give the seconds since 1970, not ${now}.`);
  };
}

/** The 32-bit NTP seconds of a time. They wrap in 2036. */
export function toNtp(unixSeconds: number): number {
  return (Math.ceil(unixSeconds) + NTP_AT_1970) % 2 ** 32;
}

/** The time nearest to `now` that has these NTP seconds (RFC 6726, section 3.3). */
export function fromNtp(ntpSeconds: number, now: number): number {
  return Math.ceil(now) + ((ntpSeconds - toNtp(now)) | 0);
}
