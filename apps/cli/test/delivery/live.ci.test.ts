import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { decoded, hashesIn, synthetic } from './support/media.js';
import { inNamespace } from './support/namespace.js';

test('a live stream from ffmpeg reaches three latecomers whole', () =>
  inNamespace(async (namespace) => {
    const at = (path: string) => join(namespace.folder, path);
    await namespace.sh('mkdir match record');
    const server = namespace.rondo('serve', 'match/index.m3u8', '--live', '--length', '1min', '--wait', '3s');
    await server.printed(/Waiting for a segment/);
    // The server's folder keeps only the last few segments. The other keeps them all, to compare with.
    const outputs = [
      '[f=hls:hls_time=2:hls_list_size=4:hls_flags=delete_segments]match/index.m3u8',
      '[f=hls:hls_time=2:hls_list_size=0]record/index.m3u8',
    ];
    const encoder = namespace.start([
      'ffmpeg',
      '-v',
      'error',
      ...synthetic(36, '-re'),
      '-f',
      'tee',
      outputs.join('|'),
    ]);
    await server.printed(/rondo watch/);
    await namespace.watch();

    const late = async (seconds: number) => {
      await sleep(seconds * 1000);
      return namespace.save(`copy-${seconds}`).json();
    };
    const player = sleep(10_000).then(() =>
      decoded(namespace, 'http://127.0.0.1:4751/match/index.m3u8', '-live_start_index', '0'),
    );
    const [played, ...copies] = await Promise.all([player, late(5), late(13), late(22)]);
    await encoder.output();
    expect(existsSync(at('match/index0.ts'))).toBe(false);
    const hashes = await hashesIn(at('record'));
    expect(hashes).toHaveLength(18);
    for (const seconds of [5, 13, 22]) expect(await hashesIn(at(`copy-${seconds}`))).toEqual(hashes);
    for (const { stalls, multicastBytes, bytes } of copies) {
      expect(stalls).toBe(0);
      expect(multicastBytes / bytes).toBeGreaterThan(0.8);
    }
    expect(played).toEqual(await decoded(namespace, at('record/index.m3u8')));
  }));
