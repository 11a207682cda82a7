import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { inScratchFolder } from '@rondocast/testing';

export const SAMPLE = join(import.meta.dirname, '../../server/assets/sample.mp4');

/** Silent MP3, in frames of 24 ms. */
export const mp3 = (frames = 100) =>
  Buffer.concat(Array(frames).fill(Buffer.concat([Buffer.from('fffb9400', 'hex')], 384)));

export const media = (...lines: string[]) => ['#EXTM3U', ...lines, '#EXT-X-ENDLIST'].join('\n');

type Files = Record<string, string | Uint8Array>;

/** A text that starts with `->` makes a link. */
export async function write(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    await mkdir(dirname(path), { recursive: true });
    await (typeof content === 'string' && content.startsWith('->')
      ? symlink(content.slice(2), path)
      : writeFile(path, content));
  }
}

export function withFiles<Result>(files: Files, work: (folder: string, cache: string) => Promise<Result>) {
  return inScratchFolder(async (scratch) => {
    await write(join(scratch, 'films'), files);
    return work(join(scratch, 'films'), join(scratch, 'cache'));
  });
}
