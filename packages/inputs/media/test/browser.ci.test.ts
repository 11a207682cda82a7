import { execFileSync } from 'node:child_process';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { publicData } from '@rondocast/testing';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { expect, it } from 'vitest';

const ENTRY = `
  import { readRequestLog } from '@rondocast/workload';
  import { readVideo } from '../src/index.js';
  Object.assign(window, { readRequestLog, readVideo });`;

it('reads traces, logs and media in a browser, and fetches the container parser only for media', async () => {
  const { outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
    conditions: ['@rondocast/source'],
    ...{ bundle: true, splitting: true, format: 'esm', outdir: 'out', write: false },
  });
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-quic'],
  });
  try {
    const page = await browser.newPage();
    const fetched = [];
    await page.route('**/*', (route) => {
      const name = basename(route.request().url());
      fetched.push(name);
      const script = outputFiles.find(({ path }) => basename(path) === name);
      const html =
        '<input type="file" multiple><input type="file" webkitdirectory><script type="module" src="stdin.js"></script>';
      return route.fulfill(
        script
          ? { contentType: 'text/javascript', body: script.text }
          : { contentType: 'text/html', body: html },
      );
    });
    await page.goto('http://localhost/page');
    const pick = async (index, files) => {
      const input = page.locator('input').nth(index);
      await input.setInputFiles(files);
      return input.evaluate(async ({ files }) => {
        const { format, video } = await window.readVideo([...files]);
        return [format, video.frames.bits.length];
      });
    };
    const parsersFetched = () => fetched.filter((name) => /^mediabunny-/.test(name)).length;

    const packed = gzipSync(Buffer.from('\ufeffsize\r\n5\r\n7\r\n', 'utf16le'));
    expect(await pick(0, { name: 'a.gz', mimeType: 'application/gzip', buffer: packed })).toEqual([
      'sizes',
      2,
    ]);
    expect(
      await page.evaluate(async () => [...(await window.readRequestLog(new Blob(['9\n3\n']))).times]),
    ).toEqual([3, 9]);
    expect(parsersFetched()).toBe(0);
    expect(await pick(0, publicData('videos/cockatoo.mp4'))).toEqual(['mp4', 280]);
    expect(await pick(1, publicData('videos/hls-big-buck-bunny'))).toEqual(['hls', 864]);
    expect(parsersFetched()).toBe(1);
  } finally {
    await browser.close();
  }
});
