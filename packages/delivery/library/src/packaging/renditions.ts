import type { Track } from '@rondocast/wire';
import { audioCodec, channelCount, videoCodec, videoRange } from '../codecs/describe.js';
import { sizeIn } from '../codecs/entries.js';
import type { Labels, MediaTrack, TextTrack } from '../films/film.js';
import { languageName, languageTag } from '../subtitles/languages.js';
import type { Description } from '../titles/title.js';
import type { ChosenTracks } from './choose.js';
import { isPacked, PACKED_MP3 } from './packed-audio.js';

const FOR_THE_DEAF =
  'public.accessibility.transcribes-spoken-dialog,public.accessibility.describes-music-and-sound';

/** The tracks of a title, and which tracks of the film each one holds. */
export interface Renditions {
  readonly description: Description;
  readonly media: readonly { readonly track: number; readonly holds: readonly MediaTrack[] }[];
  readonly texts: readonly { readonly track: number; readonly holds: TextTrack }[];
}

/** HLS needs a name for each rendition that no other of its kind has. */
function labelled(all: readonly Labels[], word: string): Pick<Track, 'name' | 'language'>[] {
  const taken = new Set<string>();
  return all.map(({ name, language: code, forced, captions }, index) => {
    const language = languageTag(code);
    const plain = (language && languageName(language)) ?? (all.length > 1 ? `${word} ${index + 1}` : word);
    const base = name?.slice(0, 200) ?? plain + (forced ? ' (forced)' : captions ? ' (SDH)' : '');
    let unique = base;
    for (let count = 2; taken.has(unique); count++) unique = `${base} ${count}`;
    taken.add(unique);
    return { name: unique, language };
  });
}

/**
 * A lone sound track shares its segments with the picture. Several get their own, so that only those played are
 * sent.
 */
export function renditionsOf({ picture, sounds, texts }: ChosenTracks): Renditions {
  const usual = sounds.find((sound) => sound.default) ?? sounds.at(0);
  const main = [picture, !picture || sounds.length === 1 ? usual : undefined].filter(
    (track) => track !== undefined,
  );
  const soundCodec = !picture && isPacked(sounds) ? (): string => PACKED_MP3 : audioCodec;
  const tracks: Track[] = [{ type: 'main' }];
  const media = [{ track: 0, holds: main }];
  const soundLabels = labelled(sounds, 'Sound');
  const isPlain = sounds.length === 1 && texts.length === 0 && !soundLabels[0].language && !sounds[0].name;
  for (const [index, sound] of isPlain ? [] : sounds.entries()) {
    const [[entry], muxed] = [sound.entries, main.includes(sound)];
    if (!muxed) media.push({ track: tracks.length, holds: [sound] });
    const format = { codecs: soundCodec(entry), channels: String(channelCount(entry)) };
    tracks.push({ type: 'audio', ...soundLabels[index], default: sound === usual, muxed, ...format });
  }
  const [textLabels, shown] = [labelled(texts, 'Subtitles'), texts.find((text) => text.default)];
  const placed = texts.map((text, index) => {
    const purpose = {
      forced: text.forced || undefined,
      characteristics: text.captions ? FOR_THE_DEAF : undefined,
    };
    return {
      track:
        tracks.push({ type: 'subtitles', ...textLabels[index], default: text === shown, ...purpose }) - 1,
      holds: text,
    };
  });

  const entry = picture?.entries[0];
  const soundCodecs = new Set(sounds.map(({ entries }) => soundCodec(entries[0])));
  tracks[0].codecs = main
    .map(({ kind, entries }) => (kind === 'video' ? videoCodec : soundCodec)(entries[0]))
    .join();
  // A player skips a variant that lists any codec it lacks, even if it could play another of the sound tracks. So
  // where the sound tracks differ in codec, none is listed.
  const codecs =
    soundCodecs.size > 1 ? undefined : [entry && videoCodec(entry), ...soundCodecs].filter(Boolean).join();
  const resolution = entry && `${sizeIn(entry).width}x${sizeIn(entry).height}`;
  return {
    description: { tracks, codecs, resolution, videoRange: entry && videoRange(entry) },
    media,
    texts: placed,
  };
}
