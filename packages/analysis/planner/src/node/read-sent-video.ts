/// <reference types="node" />
import { stat } from 'node:fs/promises';
import { variableRateVideo, type Video } from '@rondocast/model';
import { asSent } from '../catalog/title.js';

const CONTAINERS: readonly string[] = ['mp4', 'ts', 'matroska'];

/** A file as a server sends it. Its frames are only the picture, so the rest of its bytes are spread over them. */
export async function readSentVideo(path: string): Promise<{ video: Video; notices: readonly string[] }> {
  const [{ SOUND_LEFT_OUT_NOTICE }, { readVideoFile }] = await Promise.all([
    import('@rondocast/media'),
    import('@rondocast/media/node'),
  ]);
  const { format, notices, video: picture } = await readVideoFile(path);
  const video = asSent(picture);
  const stats = await stat(path);
  if (!video.frames || !CONTAINERS.includes(format) || !stats.isFile()) return { video, notices };
  const { bits, fps } = video.frames;
  const extra = Math.max(0, 8 * stats.size - video.bitsPerSecond * video.length) / bits.length;
  return {
    video: variableRateVideo(
      bits.map((size) => size + extra),
      fps,
    ),
    notices: notices.filter((notice) => notice !== SOUND_LEFT_OUT_NOTICE),
  };
}
