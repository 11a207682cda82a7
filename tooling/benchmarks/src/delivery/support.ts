import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const LONGEST_MILLISECONDS = 600_000;

/** Runs a command in a network namespace of its own, so that no packet leaves it, and reads its JSON. */
export async function isolated<Result>(...command: string[]): Promise<Result> {
  const script = 'ip link set lo up multicast on && exec "$@"';
  const child = spawn('unshare', ['-n', 'sh', '-c', script, 'sh', ...command], {
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: LONGEST_MILLISECONDS,
  });
  let output = '';
  child.stdout.on('data', (chunk: Buffer) => (output += chunk.toString()));
  const [code] = (await once(child, 'close')) as [number | null];
  if (code !== 0) throw new Error(`${command.join(' ')} failed. It needs root, for "unshare -n".`);
  return JSON.parse(output) as Result;
}

/** The command that runs a script of this folder. */
export function script(name: string): string[] {
  return [process.execPath, ...process.execArgv, fileURLToPath(new URL(name, import.meta.url))];
}

/** Writes a synthetic HLS title of zeros, in sparse files. */
export async function blankTitle(
  folder: string,
  seconds: number,
  bitsPerSecond: number,
  segmentSeconds = 2,
): Promise<string> {
  await mkdir(folder, { recursive: true });
  const lines = ['#EXTM3U'];
  for (let index = 0; index < seconds / segmentSeconds; index++) {
    await writeFile(join(folder, `${index}.ts`), '');
    await truncate(join(folder, `${index}.ts`), (bitsPerSecond * segmentSeconds) / 8);
    lines.push(`#EXTINF:${segmentSeconds},`, `${index}.ts`);
  }
  await writeFile(join(folder, 'index.m3u8'), [...lines, '#EXT-X-ENDLIST'].join('\n'));
  return folder;
}
