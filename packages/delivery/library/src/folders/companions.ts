// The subtitles and posters that lie beside films, named as Kodi, Jellyfin and Plex expect them.
import { basename, dirname, join, parse } from 'node:path';
import { listOrEmpty, type Listing } from './listing.js';

/** Everything that people take for a film or a recording, whether or not it can be served. */
const MEDIA =
  /\.(mp4|m4v|mov|qt|3gp|3g2|f4v|mkv|webm|ts|m2ts|mts|m2t|m4a|m4b|mka|weba|mp3|mp2|aac|ac3|eac3|ec3|dts|flac|wav|opus|og[gav]|ogm|avi|divx|wm[va]|asf|flv|mpe?g|m2v|vob|rm(vb)?|mxf|dv|aiff?|ape|wv|h26[45]|hevc)$/i;
const SUBTITLES = /\.(srt|vtt|ass|ssa|sub|sup|smi|ttml|dfxp)$/i;
const PICTURE = /\.(jpe?g|png|webp)$/i;
const FOLDER_POSTER = /^(poster|folder|cover|movie|show)\.\w+$/i;
export const SUBTITLE_FOLDER = /^sub(title)?s$/i;

export const isMedia = (name: string): boolean => MEDIA.test(name) && !name.startsWith('._');

export interface Companions {
  readonly sidecars: string[];
  poster?: string;
}

const stemOf = (name: string): string => parse(name).name.normalize().toLowerCase();

/** The picture that stands for a whole folder. */
export function folderPoster(folder: string, { files }: Listing): string | undefined {
  const name = files.find((file) => PICTURE.test(file) && FOLDER_POSTER.test(file));
  return name && join(folder, name);
}

/** The companions of each film in a folder, and the subtitles that belong to none. */
export async function matchCompanions(
  folder: string,
  listing: Listing,
  films: readonly string[],
): Promise<{ of: (film: string) => Companions; strays: string[] }> {
  const byStem = new Map(films.map((film): [string, Companions] => [stemOf(film), { sidecars: [] }]));
  /** The film with the longest name that `name` starts with, up to a separator. */
  const ownerOf = (name: string): Companions | undefined => {
    const stem = stemOf(name);
    const ends = [...Array.from(stem.matchAll(/\.|[ _-](?!\d)/g), ({ index }) => index), stem.length];
    return ends.map((end) => byStem.get(stem.slice(0, end))).findLast(Boolean);
  };
  const alone = byStem.size === 1 ? [...byStem.values()][0] : undefined;
  const strays: string[] = [];
  const gather = (inside: string, names: readonly string[], fallback?: Companions): void => {
    for (const name of names.filter((file) => SUBTITLES.test(file) && !file.startsWith('._'))) {
      ((ownerOf(name) ?? fallback)?.sidecars ?? strays).push(join(inside, name));
    }
  };
  gather(folder, listing.files);
  for (const name of listing.folders.filter((other) => SUBTITLE_FOLDER.test(other))) {
    const { files, folders } = await listOrEmpty(join(folder, name));
    gather(join(folder, name), files, alone);
    for (const film of folders) {
      const inside = join(folder, name, film);
      gather(inside, (await listOrEmpty(inside)).files, byStem.get(film.normalize().toLowerCase()));
    }
  }
  for (const name of listing.files.filter((file) => PICTURE.test(file))) {
    const owner =
      byStem.get(stemOf(name)) ?? byStem.get(stemOf(name).replace(/[.-](poster|cover|thumb)$/, ''));
    if (owner && (!owner.poster || /poster\.\w+$/i.test(name))) owner.poster = join(folder, name);
  }
  return { of: (film) => byStem.get(stemOf(film)) ?? { sidecars: [] }, strays };
}

/** The companions of one film. It has none if its folder cannot be listed. */
export async function companionsOf(path: string): Promise<Companions> {
  const [folder, film] = [dirname(path), basename(path)];
  const listing = await listOrEmpty(folder);
  return (await matchCompanions(folder, listing, [film, ...listing.files.filter(isMedia)])).of(film);
}
