// Sample entries are passed on as they are, which keeps colour, HDR and Dolby Vision data. Only QuickTime's own
// forms of them are rewritten.
import { box, boxesOf, contentOf, typeOf } from '../../codecs/boxes.js';
import { channelCount } from '../../codecs/describe.js';
import {
  AUDIO_FIELDS_END,
  audioEntry,
  mpeg4Config,
  mpeg4Entry,
  OBJECT_TYPES,
  VIDEO_FIELDS_END,
  videoBoxes,
} from '../../codecs/entries.js';
import { PCM_ENTRY } from '../../codecs/pcm.js';

const NAMES: [entry: RegExp, name: string][] = [
  [/^(jpeg|mjp[ab])$/, 'MJPEG'],
  [/^(m2v1|mp2v|xdv.|xd5.|hdv.|mx[345].)$/, 'MPEG-2'],
  [/^ap(c[hnso]|4[hx])$/, 'ProRes'],
  [/^[sh]263$/, 'H.263'],
  [/^dv[c5h]/, 'DV'],
  [/^vp08$/, 'VP8'],
  [/^png $/, 'PNG'],
  [/^(enc[av]|drm[is])$/, 'encrypted (DRM)'],
  [/^mp4s$/, 'VobSub'],
  [/^stpp$/, 'TTML'],
  [/^c[67]08$/, 'a closed-caption track'],
];

/** What people call the codec of an entry that cannot be carried. */
export function codecName(entry: Buffer): string {
  const type = typeOf(entry);
  if (type !== 'mp4v') return NAMES.find(([pattern]) => pattern.test(type))?.[1] ?? JSON.stringify(type);
  const objectType = mpeg4Config(entry)?.objectType ?? 0;
  if (objectType >= 0x60 && objectType <= 0x65) return 'MPEG-2';
  return { 0x6a: 'MPEG-1', 0x6c: 'MJPEG', 0x6d: 'PNG' }[objectType] ?? 'MPEG-4 Part 2';
}

/** Removes the four zero bytes with which QuickTime may end an entry, since browsers refuse them. */
export function plainVideoEntry(entry: Buffer): Buffer {
  return box(typeOf(entry), entry.subarray(8, VIDEO_FIELDS_END), ...videoBoxes(entry));
}

const CONFIGURATIONS = /^(esds|dac3|dec3|alac|dOps|dfLa)$/;

/** QuickTime's longer forms of an entry, which browsers refuse, become the plain one. */
export function plainAudioEntry(entry: Buffer, timescale: number): Buffer {
  const [type, form] = [typeOf(entry), entry.readUInt16BE(16)];
  const rate = form === 2 ? entry.readDoubleBE(40) : entry.readUInt16BE(32) || timescale;
  const format = { rate, channels: channelCount(entry) };
  if (type === '.mp3' || type === '.mp2') return mpeg4Entry(OBJECT_TYPES.mp3, format);
  if (form === 0 || PCM_ENTRY.test(type)) return entry;
  const boxes = boxesOf(entry.subarray(AUDIO_FIELDS_END + (form === 1 ? 16 : 36)));
  const wrapped = boxesOf(contentOf(boxes, 'wave') ?? Buffer.alloc(0));
  const config = [...boxes, ...wrapped].find((whole) => CONFIGURATIONS.test(typeOf(whole)));
  return config ? audioEntry(type, format, config) : entry;
}

/** The bytes of one instant of all channels, if the sound is uncompressed. */
export function pcmBytes(entry: Buffer): number | undefined {
  const [type, form] = [typeOf(entry), entry.readUInt16BE(16)];
  if (!PCM_ENTRY.test(type)) return undefined;
  if (form === 2) return entry.readUInt32BE(60);
  if (form === 1) return entry.readUInt32BE(44);
  const depth = type.endsWith('law') ? 8 : Number(/\d+/.exec(type)?.[0] ?? entry.readUInt16BE(26));
  return (channelCount(entry) * depth) / 8;
}
