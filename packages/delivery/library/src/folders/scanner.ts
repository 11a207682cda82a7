import { readFile } from 'node:fs/promises';
import { basename, join, parse, resolve } from 'node:path';
import type { Unserved } from '@rondocast/wire';
import { isHls, isMaster, isPlaylist, mainPlaylist } from '../hls/presentation.js';
import { versionOf } from '../fingerprints.js';
import { fileNameOf } from '../hls/slices.js';
import { onDisk, readable } from '../paths.js';
import type { Source } from '../preparing/jobs.js';
import { unservedBy } from '../unservable.js';
import { folderPoster, isMedia, matchCompanions } from './companions.js';
import { list, type Listing, listOrEmpty, statOrNothing } from './listing.js';

/**
 * Hidden files, and the folders that operating systems and network disks keep for themselves. A name such as
 * "...And More" is not hidden.
 */
const HIDDEN =
  /^(\.[^.]|@eaDir$|[#@]recycle$|#snapshot$|\$RECYCLE\.BIN$|System Volume Information$|lost\+found$)/i;
/** In a folder of HLS, these are segments whether or not a playlist lists them just now. */
const SEGMENT = /\.(ts|m4s|aac|mp3|ac3|ec3)$/i;
const STOCK_SEGMENT =
  /^(seg(ment)?|chunk|index|playlist|stream|media|out(put)?|fileSequence)[_-]?\d+\.ts$|\.m4s$/i;
const MOST_PLAYLIST_BYTES = 2 ** 26;

/** A film or a playlist that may become a title. */
export interface Candidate extends Source {
  /** Its usual name, and a longer one for when another title already has the usual one. */
  readonly names: readonly [string, string];
  /** Changes when its files or playlists do. */
  readonly stamp: string;
  /** The folder of an HLS title. */
  readonly folder?: string;
  readonly poster?: string;
}

export interface Scan {
  readonly found: Candidate[];
  readonly unserved: Unserved[];
  /** How many files and folders were looked at. */
  entries: number;
}

interface PlaylistFacts {
  readonly version: string;
  readonly kind: 'master' | 'media' | 'list';
  /** The files and folders beside it that it refers to, other than segments. They are not titles of their own. */
  readonly references: readonly string[];
}

function referencesOf(text: string): string[] {
  const uris = Array.from(
    text.matchAll(/URI="([^"]*)"|^[ \t]*([^#\s].*)/gm),
    ([, quoted, line]) => quoted ?? line.trim(),
  );
  const names = uris
    .map((uri) => uri.replace(/^\.\//, '').split('/')[0])
    .filter((name) => !SEGMENT.test(name));
  return [...new Set(names)].flatMap((name) => [name, fileNameOf(name)]);
}

/**
 * The files that look like HLS segments, in a folder whose playlist has gone or is yet to come. A numbered series
 * counts only if it has a number 0, since episodes are numbered too, but from 1.
 */
function looseSegments(files: readonly string[]): Set<string> {
  const series = new Set(files.flatMap((name) => /^(.*\D|)0+\.ts$/i.exec(name)?.[1] ?? []));
  return new Set(
    files.filter((name) => STOCK_SEGMENT.test(name) || series.has(name.replace(/\d+\.ts$/i, ''))),
  );
}

/** Finds the titles in a folder, at any depth. It reads no film. */
export class Scanner {
  readonly #root: string;
  #playlists = new Map<string, PlaylistFacts>();

  constructor(root: string) {
    this.#root = root;
  }

  /** Throws `InputError` if the folder itself cannot be listed. */
  async scan(): Promise<Scan> {
    const scan: Scan = { found: [], unserved: [], entries: 0 };
    const before = this.#playlists;
    this.#playlists = new Map();
    const visit = async (
      folder: string,
      prefix: string,
      above: readonly string[],
      poster?: string,
    ): Promise<void> => {
      const stats = await statOrNothing(folder);
      const identity = stats?.ino ? `${stats.dev}:${stats.ino}` : folder;
      // A link may lead back to a folder that holds it.
      if (above.includes(identity)) return;
      const listing = await list(folder);
      scan.entries += 1 + listing.files.length;
      const own = folderPoster(folder, listing);
      const place = { folder, prefix, poster: own ?? poster };
      const rest = await this.#findHls(place, listing, before, scan);
      await this.#findFilms(place, rest, scan, rest.files.length < listing.files.length);
      for (const name of rest.folders.filter((other) => !HIDDEN.test(other))) {
        const inside = join(folder, name);
        await visit(
          inside,
          `${prefix}${readable(name)}/`,
          [...above, identity],
          prefix ? place.poster : undefined,
        ).catch((error: unknown) => scan.unserved.push(unservedBy(inside, error)));
      }
    };
    await visit(this.#root, '', []);
    return scan;
  }

  async #factsOf(path: string, before: Map<string, PlaylistFacts>): Promise<PlaylistFacts> {
    const stats = await statOrNothing(path);
    const version = versionOf(stats);
    let facts = before.get(path);
    if (facts?.version !== version) {
      const isReadable = stats?.isFile() && stats.size <= MOST_PLAYLIST_BYTES;
      const text = isReadable ? await readFile(onDisk(path), 'utf8').catch(() => undefined) : undefined;
      // A playlist that cannot be read is still tried as a title, so that the user is told why it fails.
      const kind =
        text === undefined
          ? 'media'
          : isMaster(text)
            ? 'master'
            : isHls(basename(path), text)
              ? 'media'
              : 'list';
      facts = { version, kind, references: kind === 'list' ? [] : referencesOf(text ?? '') };
    }
    this.#playlists.set(path, facts);
    return facts;
  }

  /** Adds the folder's HLS titles to `scan`, and returns the files and folders that are no part of them. */
  async #findHls(
    { folder, prefix, poster }: Place,
    listing: Listing,
    before: Map<string, PlaylistFacts>,
    scan: Scan,
  ): Promise<Listing> {
    const playlists = new Map<string, PlaylistFacts>();
    for (const name of listing.files.filter((file) => isPlaylist(file) && !HIDDEN.test(file))) {
      const facts = await this.#factsOf(join(folder, name), before);
      if (facts.kind !== 'list') playlists.set(name, facts);
    }
    if (playlists.size === 0) return listing;
    const masters = [...playlists.keys()].filter((name) => playlists.get(name)?.kind === 'master');
    const choices = masters.length > 0 ? masters : [...playlists.keys()];
    const chosen = mainPlaylist(choices);
    const stamp = Array.from(playlists.values(), ({ version }) => version).join();
    for (const name of choices) {
      const own =
        name === chosen
          ? prefix.slice(0, -1) || readable(basename(resolve(folder)))
          : prefix + readable(parse(name).name);
      scan.found.push({
        path: join(folder, name),
        sidecars: [],
        names: [own, prefix + readable(name)],
        stamp,
        folder,
        poster,
      });
    }
    const references = new Set([...playlists].flatMap(([name, facts]) => [name, ...facts.references]));
    return {
      files: listing.files.filter((name) => !references.has(name) && !SEGMENT.test(name)),
      folders: listing.folders.filter((name) => !references.has(name)),
    };
  }

  async #findFilms(
    { folder, prefix, poster }: Place,
    listing: Listing,
    scan: Scan,
    besideHls: boolean,
  ): Promise<void> {
    const leave = (path: string, cause: string, remedy: string): unknown =>
      scan.unserved.push({ path: readable(path), cause, remedy });
    let films = listing.files.filter(isMedia);
    const segments = looseSegments(listing.files);
    if (segments.size > 1) {
      leave(
        folder,
        `holds ${segments.size} HLS segments, but no playlist`,
        'Add the playlist, or rename them if they are films.',
      );
      films = films.filter((name) => !segments.has(name) && !/^init/i.test(name));
    }
    const { of, strays } = await matchCompanions(folder, listing, films);
    for (const path of besideHls ? [] : strays) {
      leave(
        path,
        'is subtitles for no film beside it',
        "Give it the film's name, as in Film.en.srt for Film.mkv.",
      );
    }
    const versions = await Promise.all(
      films.map((name) => Promise.all([join(folder, name), ...of(name).sidecars].map(statOrNothing))),
    );
    films.forEach((name, index) => {
      const [path, { sidecars, poster: own }] = [join(folder, name), of(name)];
      const stamp = [...sidecars, ...versions[index].map(versionOf)].join();
      const names = [prefix + readable(parse(name).name), prefix + readable(name)] as const;
      if (HIDDEN.test(name)) leave(path, 'is hidden', 'Rename it so that it does not start with a dot.');
      else if (versions[index][0]?.isFile() === false)
        leave(path, 'is not a plain file', 'Move it out of the library.');
      else scan.found.push({ path, sidecars, names, stamp, poster: own ?? poster });
    });
  }
}

interface Place {
  readonly folder: string;
  /** What the names of its titles start with. */
  readonly prefix: string;
  readonly poster?: string;
}

/** A stamp that covers every file in an HLS title's folder, so it keeps changing until a copy into it is done. */
export async function deepStampOf({ stamp, folder }: Candidate): Promise<string> {
  const walk = async (inside: string, depth: number): Promise<string[]> => {
    const { files, folders } = await listOrEmpty(inside);
    const own = await Promise.all(
      files.map(async (name) => versionOf(await statOrNothing(join(inside, name)))),
    );
    const deeper =
      depth > 0 ? await Promise.all(folders.map((name) => walk(join(inside, name), depth - 1))) : [];
    return [...own, ...deeper.flat()];
  };
  return [stamp, ...(folder === undefined ? [] : await walk(folder, 3))].join();
}
