// The menus for language, subtitles and quality, and what this browser can decode.
/* global Hls, Option */
import { $, recall, remember } from './library.js';

const CODEC_NAMES = [
  [/^avc/, 'H.264'],
  [/^(hvc|hev)/, 'H.265 (HEVC)'],
  [/^dv/, 'Dolby Vision'],
  [/^av01/, 'AV1'],
  [/^vp09/, 'VP9'],
  [/^ac-3/, 'AC-3 (Dolby Digital)'],
  [/^ec-3/, 'E-AC-3 (Dolby Digital Plus)'],
  [/^(dts|mp4a\.a9)/i, 'DTS'],
  [/^mp4a\.dd/i, 'Vorbis'],
  [/^mp4a\.(6b|69)/i, 'MP2 or MP3 beside a picture'],
  [/^mp4a/, 'AAC'],
  [/^alac/, 'Apple Lossless'],
  [/^(sowt|twos|raw|in\d\d|fl\d\d|[lif]pcm|[ua]law)/, 'PCM'],
];

/** The names of those of `codecs` that this browser cannot decode. */
export function lacking(codecs = '') {
  const source = Hls.getMediaSource();
  const typesOf = (codec) =>
    codec === 'mp4a.40.34' ? ['audio/mpeg'] : ['video', 'audio'].map((kind) => `${kind}/mp4; codecs="${codec}"`);
  const plays = (codec) => typesOf(codec).some((type) => source.isTypeSupported(type));
  return codecs
    .split(/\s*,\s*/)
    .filter((codec) => codec && source && !plays(codec))
    .map((codec) => CODEC_NAMES.find(([pattern]) => pattern.test(codec))?.[1] ?? codec);
}

/** The sound track to start with: the language last chosen, or else the default, if the browser can play it. */
export function firstSound(tracks) {
  const playable = tracks.filter(({ type, codecs }) => type === 'audio' && lacking(codecs).length === 0);
  const wanted = recall('language');
  const liked = playable.filter(({ language }) => language && language === wanted);
  const choices = liked.length > 0 ? liked : playable;
  return choices.find((track) => track.default) ?? choices[0];
}

/** A menu with nothing to choose between stays hidden. */
function fill(selector, options, chosen, choose) {
  const menu = $(selector);
  menu.replaceChildren(
    ...options.map(({ label, value, disabled = false }) => Object.assign(new Option(label, value), { disabled })),
  );
  menu.value = chosen;
  menu.onchange = () => choose(Number(menu.value));
  menu.parentElement.hidden = options.length < 2;
}

function languageMenu(hls, tracks) {
  const options = hls.audioTracks.map(({ name, channels }, value) => {
    const [missing] = lacking(tracks.find((track) => track.type === 'audio' && track.name === name)?.codecs);
    const note = missing ? ` (${missing}, not in this browser)` : ({ 6: ' (5.1)', 8: ' (7.1)' }[channels] ?? '');
    return { label: name + note, value, disabled: Boolean(missing) };
  });
  fill('#language', options, hls.audioTrack, (index) => {
    hls.audioTrack = index;
    remember('language', hls.audioTracks[index].lang);
  });
}

function subtitleMenu(hls) {
  const options = [{ label: 'Off', value: -1 }, ...hls.subtitleTracks.map(({ name }, value) => ({ label: name, value }))];
  fill('#subtitles', options, hls.subtitleTrack, (index) => {
    hls.subtitleTrack = index;
    remember('subtitles', hls.subtitleTracks[index]?.lang);
  });
}

function qualityMenu(hls) {
  const labels = hls.levels.map(({ height, bitrate }) => `${height ? `${height}p, ` : ''}${(bitrate / 1e6).toFixed(1)} Mb/s`);
  const options = labels.length > 1 ? [{ label: 'Automatic', value: -1 }, ...labels.map((label, value) => ({ label, value }))] : [];
  fill('#quality', options, hls.manualLevel, (index) => (hls.nextLevel = index));
}

export function addMenus(hls, tracks) {
  const { AUDIO_TRACKS_UPDATED, AUDIO_TRACK_SWITCHING, SUBTITLE_TRACKS_UPDATED, SUBTITLE_TRACK_SWITCH } = Hls.Events;
  for (const event of [AUDIO_TRACKS_UPDATED, AUDIO_TRACK_SWITCHING]) hls.on(event, () => languageMenu(hls, tracks));
  for (const event of [SUBTITLE_TRACKS_UPDATED, SUBTITLE_TRACK_SWITCH]) hls.on(event, () => subtitleMenu(hls));
  hls.on(Hls.Events.MANIFEST_PARSED, () => qualityMenu(hls));
}
