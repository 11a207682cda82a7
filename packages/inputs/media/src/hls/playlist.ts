import { INPUT_LIMITS } from '@rondocast/model';
import { quote, take, type TextFile } from '@rondocast/text';
import type { types } from 'hls-parser';

export interface Playlist {
  readonly content: types.MasterPlaylist | types.MediaPlaylist;
  /** The line of each segment or variant that has one to itself, in order. */
  readonly lines: readonly number[];
}

const NOT_A_FILE = /^\s*(?:#|```)/;

export function isPlaylist(file: TextFile): boolean {
  return take(file.lines(), 5).some(({ text }) => /^\s*#EXT(?:M3U|INF|-X-)/i.test(text));
}

/** Parses a playlist as leniently as players do, except for faults that would lose or misplace a segment. */
export async function parsePlaylist(file: TextFile): Promise<Playlist> {
  let entries = 0;
  for (const { text } of file.lines()) {
    if (!NOT_A_FILE.test(text) && ++entries > INPUT_LIMITS.segments)
      throw file.error('the playlist is past the limit of 5 million segments');
  }
  const kept = [...statements(file)];
  let announced: number | undefined;
  for (const { line, text } of kept) {
    if (/^#(?:EXTINF|EXT-X-STREAM-INF)\b/.test(text)) {
      if (announced) throw file.error('no file follows this tag', announced);
      announced = line;
    } else if (text.startsWith('#EXT-X-BYTERANGE') && !/^[^:]+:\s*\d+(?:@\d+)?$/.test(text)) {
      throw file.error(`${quote(text)} is not a byte range`, line);
    } else if (!text.startsWith('#')) {
      if (!announced) throw file.error(`no #EXTINF or #EXT-X-STREAM-INF comes before ${quote(text)}`, line);
      announced = undefined;
    }
  }
  if (announced) throw file.error('no file follows this tag', announced);

  const lines = kept.filter(({ text }) => !text.startsWith('#')).map(({ line }) => line);
  const { getOptions, parse, setOptions } = await import('./parser.js');
  // The parser's options are global, so they are put back before anything else can run.
  const { strictMode = false, silent = false } = getOptions();
  setOptions({ strictMode: false, silent: true });
  let content: Playlist['content'];
  try {
    content = parse(['#EXTM3U', ...kept.map(({ text }) => text)].join('\n'));
  } catch {
    throw file.error('the playlist has a tag that cannot be read');
  } finally {
    setOptions({ strictMode, silent });
  }
  const listed = content.isMasterPlaylist ? content.variants : content.segments;
  if (listed.length !== entries) throw file.error('the playlist mixes segments with other playlists');
  return { content, lines };
}

/** Only the files and the tags that bear on them, since a fault in any other tag does not matter here. */
function* statements(file: TextFile): Generator<{ line: number; text: string }> {
  const wanted = /^#EXT(?:INF|-X-(?:STREAM-INF|BYTERANGE|MAP|KEY|GAP|DISCONTINUITY|ENDLIST))(?![\w-])/i;
  for (const { line, text: raw } of file.lines()) {
    const text = raw.trim();
    if (!NOT_A_FILE.test(text)) yield { line, text };
    else if (wanted.test(text)) yield { line, text: text.replace(wanted, (tag) => tag.toUpperCase()) };
  }
}
