import * as z from 'zod/mini';

export const count = z.int().check(z.gte(0));
export const seconds = z.number().check(z.gte(0));
export const digest = z.string().check(z.regex(/^[0-9a-f]{64}$/));
export const label = z.string().check(z.maxLength(1000));

/** The kinds of file that HLS plays. Each is also the extension under which a gateway offers it. */
export const CONTAINERS = ['ts', 'mp4', 'm4s', 'aac', 'mp3', 'ac3', 'ec3', 'vtt'] as const;

const track = z.object({
  type: z.enum(['main', 'audio', 'subtitles']),
  name: z.optional(label),
  language: z.optional(label),
  default: z.optional(z.boolean()),
  /** An audio rendition that is inside the main track, and has no files of its own. */
  muxed: z.optional(z.boolean()),
});

const file = z.object({
  /** An index into the tracks. */
  track: count,
  container: z.enum(CONTAINERS),
  /** Seconds. An init segment has none, and applies to the files of its track that follow it. */
  duration: z.optional(seconds),
  discontinuity: z.optional(z.boolean()),
  bytes: count,
  sha256: digest,
});

export const partSchema = z.object({ start: seconds, end: seconds, files: z.array(file) });

export const manifestSchema = z.object({
  format: z.literal('rondo.title/1'),
  name: label,
  /** Changes with the content, and survives a restart of the server. */
  id: digest,
  live: z.boolean(),
  /** No more parts will come. */
  ended: z.boolean(),
  codecs: z.optional(label),
  resolution: z.optional(z.string().check(z.regex(/^\d+x\d+$/))),
  /** The first is the main track. */
  tracks: z.array(track).check(z.minLength(1), z.maxLength(256)),
  parts: z.array(partSchema).check(z.minLength(1)),
});

export type Track = z.infer<typeof track>;

/** A media or init segment. It has no name, so a sender has no say in where a receiver writes. */
export type MediaFile = z.infer<typeof file>;

/**
 * One segment of the main track, with the init, audio and subtitle segments that a player needs beside it.
 * In a live title, a gap between two parts is a pause of the encoder.
 */
export type Part = z.infer<typeof partSchema>;

/** All that a gateway knows of a title. It writes its own playlists from this. */
export type Manifest = z.infer<typeof manifestSchema>;
