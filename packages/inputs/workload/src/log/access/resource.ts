/** What a path on a web server is to a player. */
export interface Resource {
  /** A `page` is no known kind of video file, and is video only in a log that has nothing better. */
  readonly kind: 'playlist' | 'segment' | 'file' | 'page';
  /** The folder of the whole video, above those of its renditions. */
  readonly folder: string;
  /** The title if a viewer starts here. */
  readonly title: string;
  /** The whole path, if this is a playlist. */
  readonly playlist?: string;
}

const KINDS: [RegExp, Resource['kind'] | undefined][] = [
  [/\.(?:m3u8?|mpd)$|\.isml?\/manifest[^/]*$/i, 'playlist'],
  [
    /\.(?:ts|m4[sf]|aac|ac3|ec3|cmf[vat]|fmp4|vtt|webvtt)$|(?:\/|[-_])(?:init|seg|segment|chunk|frag|fragment)[^/]{0,40}\.(?:mp4|m4[av]|webm)$|\/fragments\([^/]*\)$/i,
    'segment',
  ],
  [/\.(?:mp4|m4v|mov|mkv|webm|flv|avi|mpe?g|ogv|wmv|m2ts)$/i, 'file'],
  [
    /\.(?:css|m?js|map|json|xml|txt|html?|ico|png|jpe?g|gif|svg|webp|avif|woff2?|ttf|key|pdf)$|\/$/i,
    undefined,
  ],
];

/** A name that tells one rendition or playlist of a video from another, and not one video from another. */
const RENDITION = String.raw`\d{3,4}p\d*|\d+k(?:bps)?|\d{3,4}x\d{3,4}|audio|subs?|subtitles?|low|mid|medium|high|hd|sd`;
const RENDITION_FOLDER = new RegExp(
  String.raw`^(?:${RENDITION}|hls|dash|segments?|(?:v|stream_|rendition_?|variant_?)\d|(?:audio|subs|subtitles)[-_]\w+|qualitylevels\(\d+\))$`,
  'i',
);
const PLAYLIST_NAME =
  /^(?:index|master|playlist|manifest|main|media|stream|chunk|chunklist|prog_index|video|out|output)(?:[-_]?\d*|[-_]\w{1,24})$/i;
const RENDITION_SUFFIX = new RegExp(String.raw`(?:^|[-_.])(?:${RENDITION})$`, 'i');

/** Nothing for a path that is plainly not video, such as a style sheet or an image. */
export function classifyPath(target: string): Resource | undefined {
  const local = target.slice(0, 2000).replace(/^https?:\/\/[^/]*/i, '');
  const path = decodePath(local.replace(/[?#].*/s, ''));
  const [, kind] = KINDS.find(([pattern]) => pattern.test(path)) ?? [undefined, 'page'];
  if (!kind || path === '') return undefined;
  const parts = path.split('/').filter(Boolean);
  const whole = parts.join('/');
  const stem = (parts.pop() ?? '').replace(/\.\w+$/, '');
  while (parts.length > 1 && RENDITION_FOLDER.test(parts[parts.length - 1])) parts.pop();
  const folder = parts.join('/');
  if (kind === 'page') return { kind, folder, title: whole + (/\?.*/.exec(local)?.[0] ?? '') };
  if (kind === 'file') return { kind, folder, title: whole };
  const name = kind === 'segment' || PLAYLIST_NAME.test(stem) ? '' : stem.replace(RENDITION_SUFFIX, '');
  return {
    kind,
    folder,
    title: [folder, name].filter(Boolean).join('/') || '/',
    playlist: kind === 'playlist' ? whole : undefined,
  };
}

/** Whether a viewer who started at `entry` would fetch `next` for the same video. */
export function belongsTo(next: Resource, entry: Resource): boolean {
  if (next.title === entry.title) return true;
  if (entry.kind === 'file' || entry.kind === 'page') return false;
  const below = entry.folder === '' || next.folder.startsWith(`${entry.folder}/`);
  if (next.kind !== 'playlist') return next.kind === 'segment' && (below || next.folder === entry.folder);
  // Videos that share a folder have playlists named after them, and their renditions add to that name.
  const named = entry.title !== (entry.folder || '/');
  if (!named) return below || next.folder === entry.folder;
  return next.title === next.folder
    ? next.folder === entry.folder || next.folder.startsWith(`${entry.title}/`)
    : next.title.startsWith(`${entry.title}/`);
}

function decodePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
