// Synthetic films with a flash and a beep at 3 s, and the means to judge what is served of them.
import { expect } from 'vitest';
import type { Namespace } from './namespace.js';

export const GATEWAY = 'http://127.0.0.1:4751';

export const urlOf = (name: string, file = 'index.m3u8') => `${GATEWAY}/${encodeURIComponent(name)}/${file}`;

/** Makes `base.mp4`, `b.mp4` with B-frames, and `s.srt`, and sets `F` to a quiet ffmpeg. */
export const BASE = String.raw`
F='ffmpeg -nostdin -v error -y'
X='-c:v libx264 -preset ultrafast -pix_fmt yuv420p -g 50'
$F -f lavfi -i "testsrc2=s=160x90:r=25:d=8,drawbox=c=white:t=fill:enable='between(t,3,3.19)'" \
   -f lavfi -i "aevalsrc='if(between(t,3,3.2),0.8,0.01)*sin(2*PI*880*t)':s=48000:d=8" $X -c:a aac base.mp4
$F -i base.mp4 $X -bf 3 -c:a copy b.mp4
printf '1\n00:00:01,000 --> 00:00:03,000\nHello\n' > s.srt
`;

/** Serves `folder` and starts a gateway for it. */
export async function serveLibrary(namespace: Namespace, folder: string, ...flags: string[]) {
  const server = await namespace.serve(folder, ...flags);
  await namespace.rondo('watch', 'http://127.0.0.1:4750').printed(/127\.0\.0\.1:4751/);
  return server;
}

export async function probe(namespace: Namespace, input: string) {
  return (await namespace.start(['ffprobe', '-v', 'error', '-show_streams', '-of', 'json', input]).json())
    .streams;
}

/** Decodes `input`. Gives a hash of each picture, and the seconds at which the flash and the beep start. */
export async function watched(namespace: Namespace, input: string, { picture = true, sound = 0 } = {}) {
  const video = [
    '-map',
    '0:v:0',
    '-vf',
    'signalstats,metadata=print:key=lavfi.signalstats.YAVG',
    '-fps_mode',
    'passthrough',
  ];
  // Sound alone is heard frame after frame. ffmpeg's own times for packed audio jump by what it has read ahead.
  const audio = [
    '-map',
    `0:a:${sound}`,
    '-af',
    `${picture ? '' : 'asetpts=N/SR/TB,'}silencedetect=n=0.15:d=0.3`,
  ];
  const quiet = ['-nostdin', '-nostats', '-loglevel', 'repeat+level+info', '-threads', '1'];
  const ffmpeg = namespace.start([
    'ffmpeg',
    ...quiet,
    '-copyts',
    '-i',
    input,
    ...(picture ? video : []),
    ...audio,
    '-f',
    'framecrc',
    '-',
  ]);
  const hashes = await ffmpeg.output();
  const frames = [...ffmpeg.stderr.matchAll(/pts_time:(\S+)\n.*YAVG=(\S+)/g)];
  const beep = /silence_end: (\S+)/.exec(ffmpeg.stderr)?.[1];
  expect(beep, input).toBeDefined();
  return {
    pictures: picture ? Array.from(hashes.matchAll(/^0,.*(0x\w+)/gm), ([, hash]) => hash) : [],
    flash: Number(frames.find(([, , light]) => Number(light) > 225)?.[1]),
    beep: Number(beep),
    errors: ffmpeg.stderr.match(/.*\[(error|fatal)\].*/g) ?? [],
  };
}
