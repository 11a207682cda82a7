function threeDigits(value: number): number {
  return Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(3));
}

function scaled(value: number, units: readonly string[]): string {
  let step = 0;
  while (step < units.length - 1 && threeDigits(value / 1000 ** step) >= 1000) step++;
  return `${threeDigits(value / 1000 ** step)} ${units[step]}`;
}

/** Such as `56.7 s`, `12.5 min` or `2 h`. */
export function formatDuration(seconds: number): string {
  if (seconds < 120) return `${threeDigits(Number(seconds.toFixed(6)))} s`;
  return seconds < 7200 ? `${threeDigits(seconds / 60)} min` : `${threeDigits(seconds / 3600)} h`;
}

/** Such as `4.6 Mb/s`. */
export function formatBitRate(bitsPerSecond: number): string {
  return scaled(bitsPerSecond, ['b/s', 'kb/s', 'Mb/s', 'Gb/s', 'Tb/s']);
}

/** A size in bits, written in bytes, such as `345 MB`. */
export function formatBits(bits: number): string {
  return scaled(bits / 8, ['B', 'kB', 'MB', 'GB', 'TB']);
}

/** A bandwidth in multiples of the play rate, such as `1 channel` or `4.85 channels`. */
export function formatChannels(count: number): string {
  return `${Number(count.toFixed(2))} channel${count === 1 ? '' : 's'}`;
}

/** Requests a second, written such as `60/h`. */
export function formatRequestRate(perSecond: number): string {
  return perSecond < 1 ? `${threeDigits(perSecond * 3600)}/h` : `${threeDigits(perSecond * 60)}/min`;
}
