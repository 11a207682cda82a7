import { InputError } from '@rondocast/model';
import type { MediaFile } from '../media-file.js';

/** The container formats that are read. `mp4` includes MOV, and `matroska` includes WebM. */
export type Container = 'mp4' | 'ts' | 'matroska';

/** Enough of a file's start to tell its container. */
export const HEAD_BYTES = 1024;

const FIRST_BOXES = ['ftyp', 'styp', 'moov', 'moof', 'mdat', 'sidx', 'emsg', 'prft', 'free', 'skip', 'wide'];
/**
 * Plain 188-byte packets, Blu-ray packets with a 4-byte timestamp in front, and DVB packets with 16 parity
 * bytes behind.
 */
const TS_FRAMINGS = [
  { offset: 0, stride: 188 },
  { offset: 4, stride: 192 },
  { offset: 0, stride: 204 },
];
const TS_SYNC = 0x47;
const UNSUPPORTED: [signature: RegExp, name: string][] = [
  [/^RIFF.{4}AVI /s, 'AVI'],
  [/^FLV\p{Cc}/u, 'FLV'],
  [/^OggS/, 'Ogg'],
  [/^\0\0\p{Cc}\xba/u, 'an MPEG program stream'],
  [/^0&\xb2u/, 'Windows Media'],
];

export const ASK_FFPROBE = 'give the output of "ffprobe -show_packets -of json" for it instead';

export function headOf(file: MediaFile): Promise<Uint8Array> {
  return file.read(0, Math.min(HEAD_BYTES, file.size));
}

const latin = (bytes: Uint8Array): string => String.fromCharCode(...bytes);

/**
 * The container that `head` is the start of, if any. It goes by content, since extensions mislead: `.ts` is
 * also TypeScript.
 */
export function sniffContainer(head: Uint8Array, file?: string): Container | undefined {
  const binary = head.some((byte) => byte === 0 || byte === 0xff);
  if (binary && FIRST_BOXES.includes(latin(head.subarray(4, 8)))) return 'mp4';
  if (latin(head.subarray(0, 4)) === '\x1a\x45\xdf\xa3') return 'matroska';
  if (binary && tsFraming(head)) return 'ts';
  const other = UNSUPPORTED.find(([signature]) => signature.test(latin(head.subarray(0, 12))));
  if (other) throw new InputError(`the file is ${other[1]}, which is not read; ${ASK_FFPROBE}`, { file });
  return undefined;
}

/** Where the first whole TS packet starts, and the bytes from one to the next. */
export function tsFraming(head: Uint8Array): { start: number; stride: number } | undefined {
  for (let start = 0; start < Math.min(204, head.length / 4); start++) {
    const framing = TS_FRAMINGS.find(({ offset, stride }) => {
      let at = start + offset;
      while (head[at] === TS_SYNC) at += stride;
      return at >= head.length && at - start > (start === 0 ? 1 : 3) * stride + offset;
    });
    if (framing) return { start, stride: framing.stride };
  }
  return undefined;
}

/**
 * A description of how `file` is truncated, if it is. This must be checked first, because the index of a
 * truncated MP4 file lists frames that are not there.
 */
export async function checkContainer(file: MediaFile, container: Container): Promise<string | undefined> {
  if (container === 'ts') {
    const stride = tsFraming(await headOf(file))?.stride ?? 1;
    return file.size % stride === 0 ? undefined : 'the file is cut short, in the middle of a packet';
  }
  for (let at = 0; container === 'mp4' && at + 8 <= file.size;) {
    const header = await file.read(at, Math.min(at + 16, file.size));
    const view = new DataView(header.buffer, header.byteOffset, header.length);
    const short = view.getUint32(0);
    const size = short === 1 && header.length === 16 ? Number(view.getBigUint64(8)) : short;
    const type = latin(header.subarray(4, 8));
    // A size of 0 runs to the end, and some cameras add data of their own after the last box.
    if (size < 8 || !/^[a-z]{4}$/.test(type)) break;
    at += size;
    if (at > file.size)
      return `the file is cut short: its ${type} box lacks the last ${at - file.size} bytes`;
  }
  return undefined;
}
