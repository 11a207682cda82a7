import { createCipheriv, createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Seen } from './player.js';

export const sha256 = (bytes: Uint8Array | string) => createHash('sha256').update(bytes).digest('hex');

/** Synthetic bytes that depend only on `seed`. */
export function noise(seed: string, length: number): Buffer {
  return createCipheriv('aes-128-ctr', sha256(seed).slice(0, 16), Buffer.alloc(16)).update(
    Buffer.alloc(length),
  );
}

export interface FilmOptions {
  /** Default: 40 minutes. */
  readonly seconds?: number;
  /** Seconds. Default: 2. */
  readonly segment?: number;
  /** Default: 4,000. */
  readonly bytesPerSecond?: number;
  /** Gives it a sound track of its own, at a quarter of the rate and with segments of another length. */
  readonly sound?: boolean;
}

export interface Film {
  readonly bytesPerSecond: number;
  /** Whether a player was given something, and only what the film has in those places. */
  matches(seen: Seen): boolean;
}

/** Writes a synthetic title of constant rate. Each track is one file, of which its playlist names ranges. */
export async function writeFilm(folder: string, options: FilmOptions = {}): Promise<Film> {
  const { seconds = 2400, segment = 2, bytesPerSecond = 4000, sound = false } = options;
  await mkdir(folder, { recursive: true });
  const writeTrack = async (name: string, duration: number, rate: number) => {
    const [count, size] = [Math.ceil(seconds / duration), Math.round(duration * rate)];
    const bytes = noise(`${folder.split('/').at(-1)} ${name}`, count * size);
    const lines = Array.from(
      { length: count },
      (_, index) => `#EXTINF:${duration},\n#EXT-X-BYTERANGE:${size}@${index * size}\n${name}.ts`,
    );
    const head = ['#EXTM3U', '#EXT-X-VERSION:4', `#EXT-X-TARGETDURATION:${Math.ceil(duration)}`];
    await writeFile(join(folder, `${name}.ts`), bytes);
    await writeFile(join(folder, `${name}.m3u8`), [...head, ...lines, '#EXT-X-ENDLIST', ''].join('\n'));
    return lines.map((_, index) => sha256(bytes.subarray(index * size, (index + 1) * size)));
  };
  const hashes = [await writeTrack(sound ? 'video' : 'index', segment, bytesPerSecond)];
  if (sound) {
    hashes.push(await writeTrack('sound', 1.5 * segment, bytesPerSecond / 4));
    const master = [
      '#EXTM3U',
      '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="Sound",DEFAULT=YES,URI="sound.m3u8"',
      `#EXT-X-STREAM-INF:BANDWIDTH=${10 * bytesPerSecond},AUDIO="a"`,
      'video.m3u8',
    ];
    await writeFile(join(folder, 'master.m3u8'), master.join('\n'));
  }
  return {
    bytesPerSecond: bytesPerSecond * (sound ? 1.25 : 1),
    matches: (seen) =>
      seen.hashes.length === hashes.length &&
      seen.hashes.every((track, index) =>
        Object.entries(track).every(([number, hash]) => hashes[index][Number(number)] === hash),
      ),
  };
}
