import { sizeIn } from '../codecs/entries.js';
import type { FilmTrack, UnsupportedTrack, MediaTrack, Notify, TextTrack } from '../films/film.js';
import { languageName, languageTag } from '../subtitles/languages.js';
import { conversion, UnservableError } from '../unservable.js';

/** A manifest has room for 256 tracks. */
const MOST_OF_A_KIND = 120;

/** The tracks of a film that are served. */
export interface ChosenTracks {
  readonly picture?: MediaTrack;
  readonly sounds: readonly MediaTrack[];
  readonly texts: readonly TextTrack[];
}

function pixels({ entries }: MediaTrack): number {
  const { width, height } = sizeIn(entries[0]);
  return width * height;
}

function noticeOf(path: string, { holds, codec, language }: UnsupportedTrack): string {
  const tag = languageTag(language);
  const what = tag ? `${languageName(tag)}, ${codec}` : codec;
  if (holds === 'still') return 'A still picture in it is left out.';
  if (holds === 'video') return `A further video track (${codec}) is left out.`;
  if (holds === 'subtitles')
    return `A subtitle track (${what}) is left out, since only plain text can become WebVTT. Put an SRT file beside the film.`;
  return `A sound track (${what}) is left out, since HLS cannot carry it. ${conversion(path, 'sound')}`;
}

/** Says what is left out. Throws if that would be all of the picture, or all of the sound. */
export function chooseTracks(path: string, tracks: readonly FilmTrack[], notify: Notify): ChosenTracks {
  const media = (kind: string): MediaTrack[] =>
    tracks.filter((track): track is MediaTrack => track.kind === kind);
  const [pictures, sounds] = [media('video'), media('audio')];
  const texts = tracks.filter((track) => track.kind === 'text');
  const unsupported = tracks.filter((track) => track.kind === 'unsupported');
  const [lostPicture, lostSound] = ['video', 'audio'].map((kind) =>
    unsupported.find(({ holds }) => holds === kind),
  );
  const refuse = ({ codec }: UnsupportedTrack, what: 'picture' | 'sound'): never => {
    const remedy = codec.includes('DRM') ? 'Use a copy that is not protected.' : conversion(path, what);
    throw new UnservableError(path, `its ${what} is ${codec}, which HLS cannot carry`, remedy);
  };
  if (lostPicture && pictures.length === 0) refuse(lostPicture, 'picture');
  if (lostSound && sounds.length === 0) refuse(lostSound, 'sound');
  if (pictures.length + sounds.length === 0) {
    throw new UnservableError(path, 'has neither moving pictures nor sound', 'Move it out of the library.');
  }
  pictures.sort((a, b) => Number(b.default ?? false) - Number(a.default ?? false) || pixels(b) - pixels(a));
  if (pictures.length > 1) notify(`It has ${pictures.length} video tracks, and only the main one is served.`);
  if (Math.max(sounds.length, texts.length) > MOST_OF_A_KIND) {
    notify(`Only the first ${MOST_OF_A_KIND} tracks of sound, and of subtitles, are served.`);
  }
  for (const track of unsupported) notify(noticeOf(path, track));
  return {
    picture: pictures.at(0),
    sounds: sounds.slice(0, MOST_OF_A_KIND),
    texts: texts.slice(0, MOST_OF_A_KIND),
  };
}
