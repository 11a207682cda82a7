import { InputError } from '@rondocast/model';
import { type Bytes, TextFile } from '@rondocast/text';
import {
  checkTraceOptions,
  chooseRendition,
  readTrace,
  type Trace,
  type TraceFormat,
  type TraceOptions,
} from '@rondocast/trace';
import { demux } from './container/demux.js';
import { checkContainer, type Container, headOf, sniffContainer, tsFraming } from './container/sniff.js';
import { FrameList } from './frame-list.js';
import { entryOf, mayBeEntry } from './hls/folder.js';
import { isPlaylist } from './hls/parser.js';
import { readHls } from './hls/read-hls.js';
import { blobFile, type MediaFile, type OpenBeside, sliceOf } from './media-file.js';

/** The kind of file that a video was read from: a layout of trace, a media container or HLS. */
export type VideoFormat = TraceFormat | Container | 'hls';

/** A `File`, or any other `Blob`. */
type Picked = Blob & { readonly name?: string; readonly webkitRelativePath?: string };

/**
 * Reads the frames of a trace or a media file. For HLS, pass all the files of its folder, as a file input or a
 * drop gives them. Throws `InputError`.
 */
export async function readVideo(
  picked: Blob | readonly Blob[],
  options: TraceOptions = {},
): Promise<Trace<VideoFormat>> {
  checkTraceOptions(options);
  const blobs: readonly Picked[] = picked instanceof Blob ? [picked] : picked;
  const files = blobs.map((blob) =>
    blobFile(blob, blob.webkitRelativePath || blob.name || (options.file ?? '')),
  );
  const byPath = new Map(files.map((file) => [normalPath(file.name), file]));
  const depthOf = ({ name }: MediaFile): number => name.split('/').length;
  const top = files.reduce((least, file) => Math.min(least, depthOf(file)), Infinity);
  const candidates = files.filter(
    (file) => depthOf(file) === top && mayBeEntry(file.name.split('/')[top - 1]),
  );
  const entry = files.length === 1 ? files[0] : await entryOf(options.file, candidates);
  const open: OpenBeside = (from, path) => Promise.resolve(byPath.get(normalPath(`${from}/../${path}`)));
  return readEntry(entry, blobs[files.indexOf(entry)], open, { file: entry.name || undefined, ...options });
}

/** Reads `file` as what its first bytes show it to be. `bytes` is its content, should that turn out to be text. */
export async function readEntry(
  file: MediaFile,
  bytes: Bytes,
  open: OpenBeside,
  options: TraceOptions,
): Promise<Trace<VideoFormat>> {
  const head = await headOf(file);
  const container = sniffContainer(head, options.file);
  if (!container) return readText(file.name, bytes, open, options);
  // A media file is one rendition, so this only refuses a request for another.
  chooseRendition([0], options);
  const frames = new FrameList(options);
  const damage = await checkContainer(file, container);
  // A recorded broadcast starts and stops at any byte, so a truncated transport stream is not an error.
  if (damage && container !== 'ts') throw new InputError(damage, { file: options.file });
  const start = container === 'ts' ? (tsFraming(head)?.start ?? 0) : 0;
  if (damage || start > 0)
    frames.notify('The file starts or ends in the middle of a packet, so it may be cut short.');
  await demux(
    { ...sliceOf(file, start, file.size - start), name: options.file ?? file.name },
    container,
    frames,
  );
  return frames.finish(container);
}

export async function readText(
  name: string,
  bytes: Bytes,
  open: OpenBeside,
  options: TraceOptions,
): Promise<Trace<VideoFormat>> {
  const text = await TextFile.open(bytes, options);
  return isPlaylist(text) ? readHls({ text, name, open }, options) : readTrace(text, options);
}

function normalPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.normalize('NFC').split('/')) {
    if (part === '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}
