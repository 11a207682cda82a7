import { formatBitRate, formatDuration, type Json, type Limits, type Video } from '@rondocast/model';

/** The phrase with a capital first letter. */
export const sentence = (phrase: string): string => `${phrase.charAt(0).toUpperCase()}${phrase.slice(1)}`;

/** Such as `film.mp4, 90 min at 4 Mb/s`. */
export const describeVideo = (name: string, { length, bitsPerSecond }: Video): string =>
  `${name}, ${formatDuration(length)} at ${formatBitRate(bitsPerSecond)}`;

/** Such as `wait 60 s, viewer's streams 2`, or `none`. */
export function describeLimits({ wait, clientChannels, clientBuffer, maxChannels, link }: Limits): string {
  const parts = [
    wait !== undefined && (wait === 0 ? 'instant start' : `wait ${formatDuration(wait)}`),
    clientChannels !== undefined && `viewer's streams ${clientChannels}`,
    clientBuffer !== undefined && `viewer's buffer ${formatDuration(clientBuffer)}`,
    maxChannels !== undefined && `server's streams ${maxChannels}`,
    link !== undefined && `link ${formatBitRate(link)}`,
  ];
  return parts.filter(Boolean).join(', ') || 'none';
}

/** Such as `cbhd: channels 7`, or just the name if there are no options. */
export const describeProtocol = (name: string, options: Readonly<Record<string, unknown>>): string =>
  [name, describeOptions(options)].filter(Boolean).join(': ');

/** Such as `channels 7, delaySlots 4`. */
export function describeOptions(options: Readonly<Record<string, unknown>>): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return given.map(([key, value]) => `${key} ${compact(value as Json)}`).join(', ');
}

/** Any value on one short line. */
export function compact(value: Json, most = 24): string {
  if (typeof value === 'number')
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  if (typeof value !== 'object' || value === null) return String(value);
  if (!Array.isArray(value)) return describeOptions(value as Record<string, Json>);
  const items = (value as Json[]).slice(0, most).map((item) => compact(item));
  return `${items.join(' ')}${value.length > most ? ` … (${value.length} in all)` : ''}`;
}
