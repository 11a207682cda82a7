import type { TitleSummary } from '@rondocast/wire';
import { INDEX } from './playlists.js';

/** Where a player opens a title. Its name is one segment of the path, even if it names folders. */
export const titleUrl = (base: string, name: string, file = INDEX): string =>
  `${base}/${encodeURIComponent(name)}/${file}`;

const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ');

/** Every title as an extended M3U list, which VLC, Kodi and televisions show as a menu. */
export function titleList(base: string, titles: readonly TitleSummary[]): string {
  const entries = titles.flatMap(({ name, length, live, poster }) => {
    // Some players take the first comma of the line for the start of the name.
    const folder = oneLine(name.slice(0, Math.max(0, name.lastIndexOf('/'))))
      .replaceAll('"', "'")
      .replaceAll(',', '');
    const facts = [
      live || length === 0 ? -1 : Math.ceil(length),
      folder && `group-title="${folder}"`,
      poster && `tvg-logo="${titleUrl(base, name, 'poster')}"`,
    ];
    return [`#EXTINF:${facts.filter(Boolean).join(' ')},${oneLine(name)}`, titleUrl(base, name)];
  });
  return ['#EXTM3U', ...entries, ''].join('\n');
}
