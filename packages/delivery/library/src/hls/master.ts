import { dirname } from 'node:path';
import type { Playlist, Reference, Tag } from '@rondocast/media';
import { InputError } from '@rondocast/model';
import type { Track, Variant } from '@rondocast/wire';
import type { Presentation } from './presentation.js';
import { locate } from './slices.js';

const GROUPS = ['AUDIO', 'SUBTITLES'];

const matching = (text: string | undefined, pattern: RegExp): string | undefined =>
  pattern.exec(text ?? '')?.[0];
const word = (text: string | undefined): string | undefined => matching(text, /^[\w.-]{1,40}$/);
const whole = (text: string | undefined): number | undefined =>
  Number(matching(text, /^\d{1,15}/)) || undefined;
const label = (text: string | undefined): string | undefined => text?.slice(0, 1000);

function labelsOf({ attributes }: Tag): Omit<Track, 'type'> {
  return {
    name: label(attributes.NAME),
    language: label(attributes.LANGUAGE),
    default: attributes.DEFAULT === 'YES',
    group: label(attributes['GROUP-ID']),
    channels: label(attributes.CHANNELS),
    autoselect: attributes.AUTOSELECT === 'YES' || attributes.DEFAULT === 'YES',
    forced: attributes.FORCED === 'YES' || undefined,
    characteristics: label(attributes.CHARACTERISTICS),
    associatedLanguage: label(attributes['ASSOC-LANGUAGE']),
  };
}

function variantOf({ attributes }: Tag, track: number): Variant {
  return {
    track,
    bandwidth: whole(attributes.BANDWIDTH),
    averageBandwidth: whole(attributes['AVERAGE-BANDWIDTH']),
    codecs: label(attributes.CODECS),
    supplementalCodecs: label(attributes['SUPPLEMENTAL-CODECS']),
    resolution: matching(attributes.RESOLUTION, /^\d+x\d+$/),
    frameRate: word(attributes['FRAME-RATE']),
    videoRange: word(attributes['VIDEO-RANGE']),
    hdcpLevel: word(attributes['HDCP-LEVEL']),
    score: word(attributes.SCORE),
    audio: label(attributes.AUDIO),
    subtitles: label(attributes.SUBTITLES),
    captions: attributes['CLOSED-CAPTIONS'] === 'NONE' ? null : label(attributes['CLOSED-CAPTIONS']),
  };
}

/**
 * The tracks of every variant in a master playlist. A faulty variant is left out, but if it is the best one, this
 * throws.
 */
export async function readMaster(
  file: string,
  { variants, renditions }: Playlist,
  validate?: (playlist: string) => Promise<unknown>,
): Promise<Omit<Presentation, 'root'>> {
  const tracks: Track[] = [];
  const playlists: (string | undefined)[] = [];
  const notices: string[] = [];
  const [placed, kept] = [new Set<Tag>(), new Map<Tag, Variant>()];
  const find = async (reference: Reference): Promise<string> => {
    const { path } = await locate(dirname(file), file, reference);
    await validate?.(path);
    return path;
  };
  const add = async (variant: Tag & Reference): Promise<void> => {
    const main = await find(variant);
    const fresh: [Tag, string | undefined][] = [];
    for (const rendition of renditions.filter((other) => !placed.has(other))) {
      const { TYPE: type = '', URI: uri, 'GROUP-ID': group } = rendition.attributes;
      if (!GROUPS.includes(type) || group !== variant.attributes[type]) continue;
      fresh.push([rendition, uri === undefined ? undefined : await find({ uri, line: rendition.line })]);
    }
    if (tracks.length + fresh.length >= 256) throw new InputError('a title has at most 256 tracks', { file });
    if (!playlists.includes(main)) {
      tracks.push({ type: 'main' });
      playlists.push(main);
    }
    for (const [rendition, path] of fresh) {
      const muxed = path === undefined || path === main;
      tracks.push({
        type: rendition.attributes.TYPE === 'AUDIO' ? 'audio' : 'subtitles',
        ...labelsOf(rendition),
        muxed,
      });
      playlists.push(muxed ? undefined : path);
      placed.add(rendition);
    }
    kept.set(variant, variantOf(variant, playlists.indexOf(main)));
  };

  const top = variants.reduce((a, b) =>
    Number(b.attributes.BANDWIDTH) > Number(a.attributes.BANDWIDTH) ? b : a,
  );
  await add(top);
  for (const variant of variants.filter((other) => other !== top)) {
    await add(variant).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      notices.push(`The variant "${variant.uri}" is left out: ${error.message}.`);
    });
  }
  if (renditions.some(({ attributes }) => attributes.TYPE === 'VIDEO' && attributes.URI)) {
    notices.push('Its other camera angles (renditions of type VIDEO) are left out.');
  }
  const captions = renditions.flatMap((rendition) => {
    const channel = matching(rendition.attributes['INSTREAM-ID'], /^\w{1,20}$/);
    return rendition.attributes.TYPE === 'CLOSED-CAPTIONS' && channel
      ? [{ ...labelsOf(rendition), channel }]
      : [];
  });
  const { codecs, resolution } = variantOf(top, 0);
  const shared = { codecs, resolution, captions: captions.length > 0 ? captions : undefined };
  return {
    description: { tracks, ...shared, variants: variants.flatMap((variant) => kept.get(variant) ?? []) },
    playlists,
    notices,
  };
}
