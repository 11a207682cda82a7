import { existsSync } from 'node:fs';
import { appendFile, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { copyCheckout, freePort, inScratchFolder, shell, whileServing } from '@rondocast/testing';
import { expect, test } from 'vitest';
import { launch, openPage, settled, stat } from './browser.js';

test('the dev server runs a fresh clone from source, and follows edits to the app and to a package', () =>
  inScratchFolder(async (clone) => {
    copyCheckout(clone);
    // This installs, so that the wait for the server below is only for its start.
    expect(shell(clone, 'npm', ['run', '-s', 'dev', '--', '--version'])).toMatch(/^vite/);
    const port = String(await freePort());
    const url = `http://127.0.0.1:${port}/`;
    const args = ['apps/web/scripts/dev.js', '--port', port];
    await whileServing({ command: process.execPath, args, cwd: clone, url }, async () => {
      const browser = await launch();
      try {
        const { page, errors } = await openPage(browser, `${url}#schedule?protocol=unicast&length=1h`);
        await settled(page, 'unicast');
        // Each of the view's five viewers gets the whole hour.
        expect(await stat(page, 'Video sent')).toBe('5 h');

        const trace = {
          name: 'sizes.txt',
          mimeType: 'text/plain',
          buffer: Buffer.from('5000\n'.repeat(2500)),
        };
        await page.getByLabel('Drop or pick a trace').setInputFiles(trace);
        await settled(page, 'sizes.txt');

        await appendFile(join(clone, 'apps/web/src/styles/base.css'), '.brand { display: none !important; }');
        await page.locator('.brand').waitFor({ state: 'hidden' });
        expect(await page.getByRole('button', { name: 'Remove sizes.txt' }).isVisible()).toBe(true);

        // Only the worker imports the registry.
        const registry = join(clone, 'packages/analysis/registry/src/find-protocol.ts');
        const source = await readFile(registry, 'utf8');
        await writeFile(
          registry,
          `${source}\nObject.assign(findProtocol('unicast'), { summary: 'Edited' });`,
        );
        await page.getByText('Edited', { exact: true }).waitFor();
        expect(errors).toEqual([]);
      } finally {
        await browser.close();
      }
    });
    for (const built of ['apps/web/bundle', 'packages/foundation/model/dist'])
      expect(existsSync(join(clone, built)), built).toBe(false);
  }));
