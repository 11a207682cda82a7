import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { inScratchFolder, publicData } from '@rondocast/testing';
import { expect, it } from 'vitest';
import { readVideo } from '../src/index.js';
import { readVideoFile } from '../src/node/index.js';

const SOURCE = '-f lavfi -i testsrc2=s=160x90:r=30000/1001:d=2 -f lavfi -i sine=d=2 -g 15 -pix_fmt yuv420p';
const HLS = '-f hls -hls_time 1 -hls_list_size 0';

const run = (tool, args, cwd) => execFileSync(tool, ['-v', 'error', ...args], { cwd, maxBuffer: 1e8 });

function probe(path) {
  const { packets } = JSON.parse(
    run('ffprobe', ['-select_streams', 'v:0', '-show_packets', '-of', 'json', path]),
  );
  return {
    bits: packets.map(({ size }) => size * 8),
    keys: packets.map(({ flags }) => Number(flags[0] === 'K')),
  };
}

const framesOf = ({ video: { frames } }) => ({
  fps: frames.fps,
  bits: [...frames.bits],
  keys: [...frames.keys],
});

it.each([
  ['MP4', 'a.mp4'],
  ['fragmented MP4', '-movflags frag_keyframe+empty_moov a.mp4'],
  ['QuickTime', 'a.mov'],
  ['Matroska', 'a.mkv'],
  ['TS', '-c:v libx264 a.ts'],
  ['TS with open GOPs', '-c:v libx264 -x264-params open-gop=1 a.ts'],
  ['H.265 in TS', '-c:v libx265 -x265-params log-level=0 a.ts'],
  ['Blu-ray TS', '-c:v libx264 a.m2ts'],
  ['HLS', `${HLS} a.m3u8`],
  ['HLS cut between key frames', `${HLS} -hls_time 0.7 -hls_flags split_by_time a.m3u8`],
  ['HLS in byte ranges', `${HLS} -hls_flags single_file a.m3u8`],
  ['HLS with an init segment', `${HLS} -hls_segment_type fmp4 a.m3u8`],
  ['HLS with both', `${HLS} -hls_segment_type fmp4 -hls_flags single_file a.m3u8`],
  [
    'HLS with separate sound',
    `-map 0 -map 1 -b:v 200k ${HLS} -master_pl_name m.m3u8 -var_stream_map a:0,agroup:x~v:0,agroup:x v%v.m3u8`,
    'm.m3u8',
  ],
])('agrees with ffprobe on every frame of %s', (_, args, entry = args.split(' ').at(-1)) =>
  inScratchFolder(async (folder) => {
    run(
      'ffmpeg',
      `${SOURCE} ${args}`.split(' ').map((word) => word.replace('~', ' ')),
      folder,
    );
    const path = join(folder, entry);
    const { bits, keys } = probe(path);
    // In H.265, ffprobe counts the zero byte that opens a frame with the frame before.
    if (args.includes('x265')) [bits[0], bits[bits.length - 1]] = [bits[0] - 8, bits.at(-1) + 8];
    expect(framesOf(await readVideoFile(entry.endsWith('m3u8') ? folder : path))).toEqual({
      fps: 30000 / 1001,
      bits,
      keys,
    });
  }),
);

it.each([
  ['videos/cockatoo.mp4', 280, 20],
  ['videos/hls-big-buck-bunny/playlist.m3u8', 864, 24],
])('agrees with ffprobe on %s', async (path, count, fps) => {
  const frames = framesOf(await readVideoFile(publicData(path)));
  expect(frames).toEqual({ fps, ...probe(publicData(path)) });
  expect(frames.bits).toHaveLength(count);
});

const WRITERS = ['json', 'json=c=1', 'csv', 'csv=p=0', 'compact', 'default'];
const SHOWN = [
  '-show_packets',
  '-show_frames',
  '-show_packets -show_frames -show_streams -show_format',
  '-select_streams v -show_entries packet=pts_time,size,flags',
  '-select_streams v -show_entries frame=pkt_size,pict_type,pts_time',
];

it.each(['a.mp4', 'a.ts'])("reads every form of ffprobe's output for %s", (name) =>
  inScratchFolder(async (folder) => {
    run('ffmpeg', `${SOURCE} -c:v libx264 ${name}`.split(' '), folder);
    const sorted = (bits) => [...bits].sort((a, b) => a - b);
    const expected = sorted(probe(join(folder, name)).bits);
    for (const args of WRITERS.flatMap((writer) => SHOWN.map((shown) => `${shown} -of ${writer} ${name}`))) {
      // Without section names, packets cannot be told from frames.
      if (/-show_packets -show_frames.*p=0/.test(args)) continue;
      const trace = await readVideo(new Blob([run('ffprobe', args.split(' '), folder)]), { file: args });
      const { fps, bits, keys } = framesOf(trace);
      expect([fps, keys.filter(Boolean).length, sorted(bits)], args).toEqual([30000 / 1001, 4, expected]);
    }
  }),
);
