// What every container is read into.
import type { Cue } from '../subtitles/cues.js';

/** Bytes of a sample: a range of the film, or bytes that the film does not hold. */
export type Piece = { readonly at: number; readonly length: number } | Uint8Array;

/** The packets of a transport stream that hold a sample. Its pieces are then ranges of their joined payloads. */
export interface Packets {
  readonly pid: number;
  /** Bytes from one packet to the next. */
  readonly stride: number;
  /** A range of the file. */
  readonly start: number;
  readonly end: number;
  /** The payload bytes of this `pid` before `start`. */
  readonly position: number;
}

/** One frame of picture or sound. Times are in ticks of its track, and 0 is where the film starts. */
export interface Sample {
  readonly track: MediaTrack;
  pts: number;
  /** 0 if the container does not say. */
  duration: number;
  readonly key: boolean;
  readonly pieces: readonly Piece[];
  readonly packets?: Packets;
  /** An index into the track's entries. Default: 0. */
  readonly entry?: number;
}

export interface Labels {
  readonly language?: string;
  readonly name?: string;
  readonly default?: boolean;
  readonly forced?: boolean;
  /** For the deaf and hard of hearing. */
  readonly captions?: boolean;
}

export interface MediaTrack extends Labels {
  readonly kind: 'video' | 'audio';
  /** Ticks a second. */
  readonly timescale: number;
  /** MP4 sample entries, which say how to decode it. */
  readonly entries: readonly Buffer[];
  /** The matrix of an MP4 track header, which holds any rotation. */
  readonly matrix?: Buffer;
}

export interface TextTrack extends Labels {
  readonly kind: 'text';
  /** It is filled in as the film's samples are read. */
  readonly cues: Cue[];
}

/** A track that HLS cannot carry. */
export interface UnsupportedTrack extends Labels {
  readonly kind: 'unsupported';
  readonly holds: 'video' | 'audio' | 'subtitles' | 'still';
  readonly codec: string;
}

export type FilmTrack = MediaTrack | TextTrack | UnsupportedTrack;

export interface Film {
  readonly tracks: readonly FilmTrack[];
  /** Seconds, if the container says. */
  readonly length?: number;
  /** The samples of `wanted`, each track in decoding order, and the tracks roughly in step. */
  samples(wanted: ReadonlySet<MediaTrack>): Iterable<Sample>;
}

/** Is called with a sentence for each thing that is left out or changed. */
export type Notify = (notice: string) => void;

export const sizeOf = ({ pieces }: Pick<Sample, 'pieces'>): number =>
  pieces.reduce((sum, { length }) => sum + length, 0);

export const CUT_SHORT = 'The file is cut short, so the end of the film is missing. Copy it again.';
export const DAMAGED = 'Parts of the file are damaged, and are skipped. Copy it again.';
