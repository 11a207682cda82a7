import * as z from 'zod/mini';

export const count = z.int().check(z.gte(0));
export const seconds = z.number().check(z.gte(0));
export const digest = z.string().check(z.regex(/^[0-9a-f]{64}$/));
export const label = z.string().check(z.maxLength(1000));

/** The kinds of file that HLS plays. Each is also the extension under which a gateway offers it. */
export const CONTAINERS = ['ts', 'mp4', 'm4s', 'aac', 'mp3', 'ac3', 'ec3', 'vtt'] as const;

/** A picture, sound or subtitle track. */
const track = z.object({
  type: z.enum(['main', 'audio', 'subtitles']),
  name: z.optional(label),
  language: z.optional(label),
  default: z.optional(z.boolean()),
  /** An audio rendition that is inside the main track, and has no files of its own. */
  muxed: z.optional(z.boolean()),
  /** Of what its own files hold, or of the sound that it stands for if it is muxed. */
  codecs: z.optional(label),
  /** The rest are attributes of a rendition in HLS. Variants name its group. Default: its type. */
  group: z.optional(label),
  channels: z.optional(label),
  /** Default: true. */
  autoselect: z.optional(z.boolean()),
  forced: z.optional(z.boolean()),
  characteristics: z.optional(label),
  associatedLanguage: z.optional(label),
  /** Seconds. A live playlist keeps the one that it began with. */
  targetDuration: z.optional(count),
});

/** Closed captions, which are inside the picture. */
const captions = z.extend(z.omit(track, { type: true }), {
  channel: z.string().check(z.regex(/^\w{1,20}$/)),
});

const resolution = z.string().check(z.regex(/^\d+x\d+$/));
const word = z.string().check(z.regex(/^[\w.-]{1,40}$/));

/** One way to play a title, with the attributes that its master playlist gave it. */
const variant = z.object({
  track: count,
  bandwidth: z.optional(count),
  averageBandwidth: z.optional(count),
  codecs: z.optional(label),
  supplementalCodecs: z.optional(label),
  resolution: z.optional(resolution),
  frameRate: z.optional(word),
  videoRange: z.optional(word),
  hdcpLevel: z.optional(word),
  score: z.optional(word),
  /** The groups of renditions that go with it. Null says that it has no closed captions. */
  audio: z.optional(label),
  subtitles: z.optional(label),
  captions: z.optional(z.nullable(label)),
});

/** How a file is encrypted. The key itself is never in a manifest, which may be multicast. */
const key = z.object({
  method: z.enum(['AES-128', 'SAMPLE-AES']),
  /** For a key that the server holds, and gives out by HTTP. */
  name: z.optional(z.string().check(z.regex(/^[0-9a-f]{32}$/))),
  /** For a key that players fetch from elsewhere. */
  url: z.optional(z.string().check(z.maxLength(4000), z.regex(/^https?:\/\//i))),
  iv: z.string().check(z.regex(/^[0-9a-f]{32}$/)),
});

/** A media or init segment. */
const file = z.object({
  /** An index into the tracks. */
  track: count,
  container: z.enum(CONTAINERS),
  /** Seconds. An init segment has none, and applies to the files of its track that follow it. */
  duration: z.optional(seconds),
  discontinuity: z.optional(z.boolean()),
  /** The source has no media here. The file is a few bytes of padding. */
  gap: z.optional(z.boolean()),
  /** The date and time of its first frame, as the source wrote it. */
  date: z.optional(z.string().check(z.regex(/^[\w:.+-]{1,40}$/))),
  key: z.optional(key),
  bytes: count,
  sha256: digest,
});

/** One segment of the main track, with the files that start beside it. Times are in seconds. */
export const partSchema = z.object({ start: seconds, end: seconds, files: z.array(file) });

/** A title: its tracks, and all its files with their hashes. */
export const manifestSchema = z.object({
  format: z.literal('rondo.title/1'),
  name: label,
  /** Changes with the content, and survives a restart of the server. */
  id: digest,
  live: z.boolean(),
  /** No more parts will come. */
  ended: z.boolean(),
  codecs: z.optional(label),
  resolution: z.optional(resolution),
  videoRange: z.optional(word),
  independentSegments: z.optional(z.boolean()),
  /** The second at which players start, from the end if it is negative. */
  startAt: z.optional(z.number()),
  /** Without them, the title has one: the first track, with every rendition. */
  variants: z.optional(z.array(variant).check(z.minLength(1), z.maxLength(1024))),
  captions: z.optional(z.array(captions).check(z.maxLength(256))),
  /** The first is the main track of the best variant. Other variants have main tracks too. */
  tracks: z.array(track).check(z.minLength(1), z.maxLength(256)),
  parts: z.array(partSchema).check(z.minLength(1)),
});

/** A picture, sound or subtitle track of a title. */
export type Track = z.infer<typeof track>;

/** One way to play a title. */
export type Variant = z.infer<typeof variant>;

/** A media or init segment. It has no name, so a sender has no say in where a receiver writes. */
export type MediaFile = z.infer<typeof file>;

/**
 * One segment of the main track, with the init, audio and subtitle segments that a player needs beside it.
 * In a live title, a gap between two parts is a pause of the encoder.
 */
export type Part = z.infer<typeof partSchema>;

/** All that a gateway knows of a title. It writes its own playlists from this. */
export type Manifest = z.infer<typeof manifestSchema>;
