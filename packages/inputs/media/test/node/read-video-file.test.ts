import { appendFile, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inScratchFolder } from '@rondocast/testing';
import { expect, it } from 'vitest';
import { readVideoFile } from '../../src/node/index.js';
import { clip, playlist } from '../clips.js';

it('reads a folder by its one playlist, and otherwise says what to name', () =>
  inScratchFolder(async (folder) => {
    await writeFile(join(folder, 'a.ts'), await clip('ts'));
    await writeFile(join(folder, 'b.ts'), '');
    await expect(readVideoFile(folder)).rejects.toThrow(
      'no HLS playlist (.m3u8); name one of its videos (a.ts, b.ts)',
    );
    await writeFile(join(folder, 'A.M3U8'), playlist('#EXTINF:1,', 'a.ts'));
    await writeFile(join(folder, '._A.M3U8'), Buffer.alloc(99));
    expect(await readVideoFile(folder)).toMatchObject({ format: 'hls', video: { length: 1.2 } });
    await writeFile(join(folder, 'b.m3u8'), playlist('#EXTINF:1,', 'a.ts'));
    await expect(readVideoFile(folder)).rejects.toThrow('2 playlists (A.M3U8, b.m3u8); name one of them');
  }));

it('reads an MP4 that is too large for any buffer', () =>
  inScratchFolder(async (folder) => {
    const [file, mp4, padding] = [join(folder, 'a.mp4'), await clip('mp4'), 2 ** 33];
    const box = Buffer.from('\0\0\0\x01free\0\0\0\0\0\0\0\0', 'latin1');
    box.writeBigUInt64BE(BigInt(padding), 8);
    await appendFile(file, Buffer.concat([mp4, box]));
    await truncate(file, mp4.length + padding);
    expect((await readVideoFile(file)).video.length).toBe(1.2);
  }));

it('names a path that is missing or a URL', async () => {
  await expect(readVideoFile('no/such.mp4')).rejects.toThrow('no/such.mp4: no such file');
  await expect(readVideoFile('https://example.org/a.m3u8')).rejects.toThrow('is a URL');
});
