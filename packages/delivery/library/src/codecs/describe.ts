// What a playlist says of a track, worked out from its sample entry.
import { type AacConfig, readAacConfig } from './aac.js';
import { contentOf, typeOf } from './boxes.js';
import { audioBoxes, mpeg4Config, OBJECT_TYPES, videoBoxes } from './entries.js';
import { DOLBY_CHANNELS } from './sound-frames.js';

const hex = (value: number): string => value.toString(16).padStart(2, '0');
const two = (value: number): string => String(value).padStart(2, '0');

function hevcParameters(config: Buffer): string {
  const compatible = [...config.readUInt32BE(2).toString(2).padStart(32, '0')].reverse().join('');
  const constraints = [...config.subarray(6, 12)]
    .map(hex)
    .join('.')
    .replace(/(\.00)+$/, '');
  const profile = ['', 'A', 'B', 'C'][config[1] >> 6] + (config[1] & 31);
  const level = (config[1] & 32 ? 'H' : 'L') + config[12];
  return [profile, parseInt(compatible, 2).toString(16), level, constraints.toUpperCase()].join('.');
}

function av1Parameters([, first, second]: Buffer): string {
  const depth = second & 0x20 ? 12 : second & 0x40 ? 10 : 8;
  return `${first >> 5}.${two(first & 31)}${second & 0x80 ? 'H' : 'M'}.${two(depth)}`;
}

const dolbyParameters = (config: Buffer): string =>
  `${two(config[2] >> 1)}.${two((config.readUInt16BE(2) >> 3) & 63)}`;

const VIDEO_CODECS: [entry: RegExp, boxes: string[], parameters: (config: Buffer) => string][] = [
  [/^avc[13]$/, ['avcC'], (config) => config.toString('hex', 1, 4)],
  [/^(hvc1|hev1)$/, ['hvcC'], hevcParameters],
  [/^dv(h1|he|a1|av)$/, ['dvcC', 'dvvC'], dolbyParameters],
  [/^av01$/, ['av1C'], av1Parameters],
  [/^vp09$/, ['vpcC'], (config) => [config[4], config[5], config[6] >> 4].map(two).join('.')],
];

/** The codec as RFC 6381 writes it. Returns `undefined` for one that HLS players do not decode. */
export function videoCodec(entry: Buffer): string | undefined {
  const [, names = [], parameters] = VIDEO_CODECS.find(([pattern]) => pattern.test(typeOf(entry))) ?? [];
  const config = names.map((name) => contentOf(videoBoxes(entry), name)).find(Boolean);
  return config && parameters && `${typeOf(entry)}.${parameters(config)}`;
}

/** The transfer function of high dynamic range, as HLS names it. */
export function videoRange(entry: Buffer): 'PQ' | 'HLG' | undefined {
  const colour = contentOf(videoBoxes(entry), 'colr');
  const transfer = colour?.toString('latin1', 0, 3) === 'ncl' ? colour.readUInt16BE(6) : undefined;
  if (transfer === 18) return 'HLG';
  return transfer === 16 || typeOf(entry).startsWith('dv') ? 'PQ' : undefined;
}

export function aacIn(entry: Buffer): AacConfig | undefined {
  const { objectType = 0, config } = (typeOf(entry) === 'mp4a' && mpeg4Config(entry)) || {};
  const isAac = objectType === OBJECT_TYPES.aac || (objectType >= 0x66 && objectType <= 0x68);
  return isAac && config && config.length >= 2 ? readAacConfig(config) : undefined;
}

export function audioCodec(entry: Buffer): string {
  const type = typeOf(entry);
  if (type !== 'mp4a') return type.toLowerCase().replace(/[^\w-]/g, '');
  const aac = aacIn(entry);
  return aac ? `mp4a.40.${aac.objectType}` : `mp4a.${hex(mpeg4Config(entry)?.objectType ?? 0).toUpperCase()}`;
}

/** The entry's own count of channels is often 2 for any sound, so the codec's header is preferred. */
export function channelCount(entry: Buffer): number {
  const [ac3, enhanced] = ['dac3', 'dec3'].map((type) => contentOf(audioBoxes(entry), type));
  const layout = ac3 ? ac3[1] >> 2 : enhanced?.[3];
  if (layout !== undefined) return DOLBY_CHANNELS[(layout >> 1) & 7] + (layout & 1);
  const isThirdQuickTimeForm = entry.readUInt16BE(16) === 2;
  return aacIn(entry)?.channels || (isThirdQuickTimeForm ? entry.readUInt32BE(48) : entry.readUInt16BE(24));
}
