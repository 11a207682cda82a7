import type { FileOutline, Layout, Manifest, PartOf, PlacedFile } from '@rondocast/wire';

/** A file as a gateway knows it. Only a whole manifest, or a part of a live title, brings its hash along. */
type KnownFile = FileOutline & { readonly sha256?: string };

/** A file with its place among the title's bytes. */
export type TitleFile = PlacedFile<KnownFile>;
/** All files of a title, end to end. */
export type TitleLayout = Layout<KnownFile>;

/** What a gateway must know of a title before it can write playlists. */
export interface Outline extends Omit<Manifest, 'format' | 'parts'> {
  /** The title's files, in groups that play at the same time. */
  readonly parts: readonly PartOf<KnownFile>[];
  /** With `schedule`, a player who starts at the beginning follows the title's protocol. */
  readonly delivery: 'deadline' | 'schedule';
  /** False for a live title, on a one-way link, and with a server from before there were wants. */
  readonly takesWants: boolean;
}

/** The offset of the first byte after `file`. */
export const endOf = ({ offset, bytes }: TitleFile): number => offset + bytes;
