import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chromiumPath, expectAccessible, launch, openPage, saved, stat } from '../../web/test/browser.js';
import { inNamespace } from './delivery/support/namespace.js';

test('the Server view follows a real server through its token, a viewer and its end', () =>
  inNamespace(async (namespace) => {
    const server = await namespace.serve('--token', 'open-sesame', '--protocol', 'cbhd', '--wait', '3s');
    await namespace.rondo('web').printed(/web app is at/);
    const inside = join(namespace.folder, 'chromium');
    await writeFile(inside, `#!/bin/sh\nexec nsenter -t ${namespace.pid} -n '${chromiumPath()}' "$@"\n`, {
      mode: 0o755,
    });
    const browser = await launch(inside);
    try {
      const { page, errors } = await openPage(browser, 'http://127.0.0.1:4780/#server');
      await expectAccessible(page);
      await page.getByRole('button', { name: 'Connect' }).click();
      await page.getByText('The server needs its token.').waitFor();
      expect(errors.splice(0)).toEqual([expect.stringContaining('401')]);
      await page.getByLabel('Token').fill('open-sesame');
      await page.getByLabel('Token').press('Enter');
      await page.getByRole('rowheader', { name: 'sample' }).waitFor();
      expect([await stat(page, 'Viewers'), await stat(page, 'Saving')]).toEqual(['0', '–']);

      const viewer = namespace.save('copy', undefined, '--token', 'open-sesame');
      await expect.poll(() => stat(page, 'Viewers'), { timeout: 120_000 }).toBe('1');
      await viewer.json();
      await expect.poll(() => stat(page, 'Packet loss'), { timeout: 120_000 }).toMatch(/%$/);
      expect(await saved(page, 'Save titles as CSV')).toMatch(/^.*unicastBytes.*\n.*sample/);
      await expectAccessible(page);
      expect(page.url()).toMatch(/#server\?server=http:\/\/127.0.0.1:4750$/);
      expect(errors).toEqual([]);

      await server.stop();
      await page.getByText('No answer from').waitFor();
      expect(await page.getByRole('rowheader').allInnerTexts()).toEqual(['sample']);

      // A link to another address does not take the token along.
      const asked = page.waitForRequest('http://127.0.0.1:4780/status');
      await page.goto('http://127.0.0.1:4780/#server?server=127.0.0.1:4780');
      expect(await (await asked).allHeaders()).not.toHaveProperty('authorization');
    } finally {
      await browser.close();
    }
  }));
