import { publicData } from '@rondocast/testing';
import { expect } from 'vitest';
import { hashesIn } from '../../../../../packages/delivery/receiver/test/support/scene.js';
import type { Namespace } from './namespace.js';

export { hashesIn };

export const bunny = () => publicData('videos/hls-big-buck-bunny');
export const bunnyHashes = () => hashesIn(bunny(), 'chunk.m3u8');

/** The arguments of ffmpeg for a synthetic picture and tone, at 25 frames a second with a key frame every 2 s. */
export function synthetic(seconds: number, ...before: string[]): string[] {
  return [
    ...[...before, '-f', 'lavfi', '-i', `testsrc2=size=320x180:rate=25:duration=${seconds}`],
    ...[
      '-f',
      'lavfi',
      '-i',
      `sine=duration=${seconds}`,
      '-map',
      '0',
      '-map',
      '1',
      '-c:a',
      'aac',
      '-c:v',
      'libx264',
    ],
    ...['-preset', 'ultrafast', '-pix_fmt', 'yuv420p', '-b:v', '600k', '-g', '50', '-sc_threshold', '0'],
  ];
}

/** Writes a fragmented-MP4 title whose sound is a rendition of its own. */
export async function fragmentedTitle(namespace: Namespace, folder: string, seconds: number): Promise<void> {
  const hls = ['-f', 'hls', '-hls_time', '2', '-hls_playlist_type', 'vod', '-hls_segment_type', 'fmp4'];
  const streams = ['-var_stream_map', 'v:0,agroup:a,name:video a:0,agroup:a,name:sound,default:yes'];
  const names = ['-master_pl_name', 'master.m3u8', `${folder}/%v.m3u8`];
  await namespace.sh(`mkdir -p ${folder}`);
  await namespace
    .start(['ffmpeg', '-v', 'error', ...synthetic(seconds), ...hls, ...streams, ...names])
    .output();
}

/** Decodes all of `input`, which must give no error. Gives a hash of every picture and of every piece of sound. */
export async function decoded(namespace: Namespace, input: string, ...before: string[]) {
  const maps = ['-map', '0:v:0', '-map', '0:a:0', '-fps_mode', 'passthrough', '-f', 'framecrc', '-'];
  const ffmpeg = namespace.start([
    'ffmpeg',
    '-v',
    'error',
    '-xerror',
    '-threads',
    '1',
    ...before,
    '-i',
    input,
    ...maps,
  ]);
  const text = await ffmpeg.output();
  expect(ffmpeg.stderr).toBe('');
  const [pictures, sound] = [0, 1].map((stream) =>
    Array.from(text.matchAll(new RegExp(`^${stream},.*(0x\\w+)`, 'gm')), (match) => match[1]),
  );
  expect(sound.length).toBeGreaterThan(100);
  return { pictures, sound };
}

/** Writes 40 minutes of synthetic picture and sound as HLS: a clip of 20 s, over and over. */
export async function featureFilm(namespace: Namespace, folder: string): Promise<void> {
  const picture = '-f lavfi -i testsrc2=size=160x90:rate=25:duration=20 -f lavfi -i sine=duration=20';
  const codecs =
    '-c:v libx264 -preset ultrafast -pix_fmt yuv420p -b:v 60k -g 50 -sc_threshold 0 -c:a aac -b:a 16k';
  await namespace.sh(`mkdir -p ${folder}; ffmpeg -v error ${picture} ${codecs} clip.mp4
    ffmpeg -v error -stream_loop 119 -i clip.mp4 -c copy -f hls -hls_time 2 -hls_playlist_type vod ${folder}/index.m3u8`);
}
