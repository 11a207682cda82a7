import { INPUT_LIMITS, InputError } from '@rondocast/model';
import { quote, TextFile } from '@rondocast/text';
import { chooseRendition, type Trace, type TraceOptions } from '@rondocast/trace';
import { demux } from '../container/demux.js';
import { checkContainer, type Container, headOf, sniffContainer } from '../container/sniff.js';
import { FrameList } from '../frame-list.js';
import { joined, type MediaFile, type OpenBeside, piecesOf, sliceOf } from '../media-file.js';
import { isPlaylist, parsePlaylist } from './parser.js';
import type { Playlist, Reference, Segment } from './playlist.js';

const SOUND_ONLY = /^(?:\s*(?:mp4a|[ae]c-[34]|opus|flac|alac|mp3)[^,]*(?:,|$))+$/i;

/** A playlist being read, and the way to the files that it names. */
interface OpenPlaylist {
  readonly text: TextFile;
  readonly name: string;
  readonly open: OpenBeside;
}

/** The frames of one rendition. `name` is the playlist's path, from which `open` finds what it lists. */
export async function readHls(top: OpenPlaylist, options: TraceOptions): Promise<Trace<'hls'>> {
  const frames = new FrameList(options);
  let source = top;
  for (let depth = 1; ; depth++) {
    const content = parsePlaylist(() => source.text.lines(), { file: source.name, lenient: true });
    if (content.variants.length === 0) {
      // A media playlist is one rendition, so this only refuses a request for another.
      if (depth === 1) chooseRendition([0], options);
      await readSegments(source, content, frames);
      return frames.finish('hls');
    }
    if (depth === INPUT_LIMITS.playlistDepth) {
      throw source.text.error(
        'playlists are nested past the limit of 2: a master playlist lists this other one',
      );
    }
    const rates = content.variants.map(({ attributes }) =>
      SOUND_ONLY.test(attributes.CODECS ?? '') ? -1 : Number(attributes.BANDWIDTH) || 0,
    );
    const { index, notice } = chooseRendition(rates, options);
    if (notice) frames.notify(notice);
    const { uri, line, attributes } = content.variants[index];
    if (attributes.CODECS?.split(',').some((codec) => SOUND_ONLY.test(codec))) frames.leaveOutAudio();
    const file = await locate(source, uri, line);
    const text = await TextFile.open(piecesOf(file), { file: file.name });
    if (!isPlaylist(text)) throw text.error('the file is not an HLS playlist');
    source = { ...source, text, name: file.name };
  }
}

/** Segments are read as one stream up to each discontinuity, since one alone may lack the codec's parameters. */
async function readSegments(source: OpenPlaylist, playlist: Playlist, frames: FrameList): Promise<void> {
  if (playlist.segments.length === 0) throw source.text.error('the playlist lists no segments');
  if (!playlist.ended)
    frames.notify('The playlist has no end tag, as when it is live. Reading what it lists now.');
  const runs: { parts: MediaFile[]; container: Container }[] = [];
  let previous: Segment | undefined;
  for (const segment of playlist.segments) {
    const { line, init } = segment;
    if (segment.key) {
      throw source.text.error('the segments are encrypted; give the video that they were made from', line);
    }
    if (segment.gap) {
      frames.notify('Segments marked as gaps are left out.');
      previous = undefined;
      continue;
    }
    const part = await locateRange(source, segment);
    const container = sniffContainer(await headOf(part), part.name);
    if (!container) throw new InputError('the segment is neither MPEG-TS nor MP4', { file: part.name });
    const damage = await checkContainer(part, container);
    if (damage) throw new InputError(damage, { file: part.name });
    if (
      !previous ||
      segment.discontinuity ||
      init !== previous.init ||
      container !== runs.at(-1)?.container
    ) {
      runs.push({ parts: init ? [await locateRange(source, init)] : [], container });
    }
    runs[runs.length - 1].parts.push(part);
    previous = segment;
  }
  for (const { parts, container } of runs) {
    if (!frames.full) await demux(joined(source.name, parts), container, frames);
  }
}

async function locateRange(source: OpenPlaylist, { uri, range, line }: Reference): Promise<MediaFile> {
  const file = await locate(source, uri, line);
  if (!range) return file;
  const { offset, length } = range;
  if (offset + length <= file.size && length > 0) return sliceOf(file, offset, length);
  throw source.text.error(`the byte range is not within ${quote(uri)}, which has ${file.size} bytes`, line);
}

async function locate({ text, name, open }: OpenPlaylist, uri: string, line: number): Promise<MediaFile> {
  if (/^(?:[a-z][a-z\d+.-]+:)?\/\//i.test(uri)) {
    throw text.error(`${quote(uri)} is a URL; download the files, and list them by their paths`, line);
  }
  const bare = uri.replace(/[?#].*/s, '').replaceAll('\\', '/');
  for (const path of new Set([unescaped(bare), bare, uri])) {
    const file = await open(name, path);
    if (file) return file;
  }
  throw text.error(`the file ${quote(uri)} is missing`, line);
}

function unescaped(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
