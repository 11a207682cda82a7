import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { formatBitRate, formatDuration } from '@rondocast/model';
import { protocols } from '@rondocast/registry';
import { inScratchFolder, publicData, rondoBin } from '@rondocast/testing';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { expectAccessible, fill, launch, openPage, runShown, saved, settled, stat } from './browser.js';

const TRACE = 'Verbose_Simpsons.dat';
/** Keeps a comparison short where its size is not the point. */
const QUICK = 'curves=patching&rate=10/h&for=3h';

let browser, server, site;
let opened = [];

beforeAll(async () => {
  server = spawn(process.execPath, [rondoBin, 'web', '--port', '0', '--json']);
  site = JSON.parse(String(await once(server.stdout, 'data')));
  browser = await launch();
});

afterEach(async () => {
  const pages = opened;
  opened = [];
  await Promise.all(pages.map(({ page }) => page.close()));
  expect(pages.flatMap(({ errors }) => errors)).toEqual([]);
});

afterAll(async () => {
  server.kill();
  await browser?.close();
});

async function open(address) {
  opened.push(await openPage(browser, address.startsWith('#') ? site.url + address : address));
  return opened.at(-1).page;
}

const pickVideo = (page, files) => page.getByLabel('Drop or pick a trace').setInputFiles(files);

/** Chromium and Node may differ in the last bit of a logarithm. */
const rounded = (csv) =>
  csv.replace(/\d+\.\d+(e-\d+)?/g, (number) => String(Number(Number(number).toPrecision(9))));

test('the first view shows a result unasked, from under 300 kB and from nowhere else', async () => {
  const page = await open('about:blank');
  const requests = [];
  page.on('request', (request) => request.url().startsWith('blob:') || requests.push(request));
  await page.goto(site.url);
  await settled(page, 'rondo compare');
  expect(requests.map((request) => request.url()).filter((url) => !url.startsWith(site.url))).toEqual([]);
  const sizes = await Promise.all(requests.map((request) => request.sizes()));
  const bytes = sizes.reduce((sum, { responseBodySize }) => sum + responseBodySize, 0);
  console.log(`The first view loads ${bytes} bytes.`);
  expect(bytes).toBeGreaterThan(50_000);
  expect(bytes).toBeLessThan(300_000);
  expect(await page.locator('tbody th').allInnerTexts()).toEqual(
    expect.arrayContaining(['cbhd', 'swab', 'patching']),
  );
  expect(await saved(page, 'Save bandwidth as SVG')).toMatch(/^<svg .*>cbhd<.*>lower bound</s);
  await expectAccessible(page);
});

test("a real trace and changed settings give the command line's numbers, and so does the shared link", async () => {
  const page = await open(`#compare?${QUICK}`);
  await pickVideo(page, publicData(`traces/${TRACE}`));
  await fill(page, 'Longest wait', '45s');
  await page.getByRole('slider', { name: 'Request rate' }).press('ArrowRight');
  await fill(page, "Viewer's streams", '3');
  await settled(page, `${TRACE} --wait 45s --client-channels 3 --rate 20/h`);
  const csv = await saved(page, 'Save ranking as CSV');
  expect(rounded(csv)).toBe(rounded(await runShown(page, '--csv', { cwd: publicData('traces') })));
  expect(csv).toContain(`\n${await stat(page, 'Best protocol')},`);

  const shared = await open(page.url());
  await shared.getByText(`This link was made with ${TRACE}`).waitFor();
  await pickVideo(shared, publicData(`traces/${TRACE}`));
  await settled(shared, TRACE);
  expect(await saved(shared, 'Save ranking as CSV')).toBe(csv);
});

test("a request log gives the command line's numbers", async () => {
  const page = await open('#compare?length=5min&curves=none');
  await page
    .getByLabel('Drop or pick a log of requests or viewings')
    .setInputFiles(publicData('requests/youtube.parsed.061807.24.dat'));
  await fill(page, 'Title', '0bL-FuhuLZY');
  await settled(page, '--title 0bL-FuhuLZY');
  await page.getByText('All 23 viewers were verified').waitFor();
  expect(rounded(await saved(page, 'Save ranking as CSV'))).toBe(
    rounded(await runShown(page, '--csv', { cwd: publicData('requests') })),
  );
});

test('a bad file or value gets its message in place, the result stands, and names stay text', () =>
  inScratchFolder(async (cwd) => {
    const name = `<img src=x> it's "$a".txt`;
    await writeFile(
      join(cwd, name),
      Array.from({ length: 4000 }, (_, frame) => 900 + (frame % 13) * 50).join('\n'),
    );
    const page = await open('#video?wait=10s');
    await pickVideo(page, join(cwd, name));
    await settled(page, 'img src');
    expect(JSON.parse(await runShown(page, '--json', { cwd })).steps).toHaveLength(20);
    const before = await page.locator('.results').innerText();
    expect(before).toContain(name);

    await pickVideo(page, {
      name: 'bad.txt',
      mimeType: 'text/plain',
      buffer: Buffer.from(`${'100\n'.repeat(40)}oops\n100\n`),
    });
    expect(await page.locator('.file [role=alert]').innerText()).toMatch(/^bad\.txt, line 41: /);
    await fill(page, 'Longest wait', 'soon');
    await page.getByText('"soon" is not a duration').waitFor();
    expect(await page.locator('.results').innerText()).toBe(before);
    expect(await page.locator('main img').count()).toBe(0);
    await expectAccessible(page);

    await page.goto(`${site.url}#video?steps=0`);
    await page.getByText('Steps, k: must be above 0').waitFor();
  }));

test('work can be cancelled and run again', async () => {
  const page = await open('#compare?length=2h&rate=1000/min&for=800h&curves=none');
  await page.getByRole('button', { name: 'Cancel' }).click();
  await page.getByText('Cancelled').waitFor();
  await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(0);
  await page.getByRole('button', { name: 'Run again' }).click();
  await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(1);
  await page.goto(`${site.url}#compare?length=10min&${QUICK}`);
  await settled(page, '--length 10min');
});

test('a viewer is added by click or by keyboard, and the page tells what it costs and hears', async () => {
  const page = await open(
    '#schedule?protocol=patching&length=30min&wait=0&viewers=0&viewer=0&o.window=greedy',
  );
  await settled(page);
  const overlay = page.locator('.overlay.picking');
  const { width } = await overlay.boundingBox();
  await overlay.click({ position: { x: width / 6, y: 10 } });
  await page.getByText(/With viewer 1 the server sends (5|4\.9\d|5\.0\d) min more/).waitFor();
  expect(await page.locator('.moment').innerText()).toContain(
    'sends 2 streams. Viewer 1 is playing, hears channels 0, 1 and holds 0 s',
  );

  await page.getByRole('button', { name: 'Step forward' }).press('Enter');
  await page
    .getByText(/sends 1 stream\. Viewer 1 is playing, hears channel 0 and holds [\d.]+ min/)
    .waitFor();
  await page.getByRole('button', { name: 'Add a viewer here' }).press('Enter');
  await page.getByText('With viewer 2').waitFor();
  const result = JSON.parse(await runShown(page, '--json'));
  expect(result.viewers).toBe(3);
  expect([await stat(page, 'Video sent'), await stat(page, 'Mean streams')]).toEqual([
    formatDuration(result.sentSeconds),
    result.meanChannels.toFixed(2),
  ]);

  const clock = await page.locator('.moment b').innerText();
  await page.getByRole('button', { name: 'Play' }).press('Enter');
  await page.locator('.moment b', { hasNotText: clock }).waitFor();
  await page.getByRole('button', { name: 'Pause', exact: true }).press('Enter');
  await page.getByRole('button', { name: 'Zoom in' }).press('Enter');
  await page.waitForURL(/zoom=/);
  const picture = await saved(page, 'Save schedule as SVG');
  await page.reload();
  await settled(page);
  const anonymous = (svg) => svg.replace(/plot-clip-\d+/g, '');
  expect(anonymous(await saved(page, 'Save schedule as SVG'))).toBe(anonymous(picture));
  await expectAccessible(page);
});

test('a viewer is made to jump and to leave, and the command shown gives the same run', async () => {
  const page = await open('#schedule?protocol=deadline&length=1000s&wait=0&viewers=0&viewer=0');
  await settled(page);
  const slider = page.getByRole('slider', { name: 'Time' });
  expect(await page.getByRole('button', { name: 'Leave now' }).isDisabled()).toBe(true);
  await slider.fill('50');
  await fill(page, 'Jump to', '700s');
  await page.getByRole('button', { name: 'Jump now' }).press('Enter');
  await page.getByText('Viewer 0 jumps to 11:40 at 1:40').waitFor();
  await slider.fill('125');
  await page.getByRole('button', { name: 'Leave now' }).press('Enter');
  await page.getByText('Viewer 0 has left').waitFor();
  await settled(page, '250,0,stop');
  expect(await stat(page, 'Video sent')).toBe(formatDuration(250));
  expect(JSON.parse(await runShown(page, '--json'))).toMatchObject({ sentSeconds: 250, jumps: 1, stalls: 0 });
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Watch to the end' }).press('Enter');
  await settled(page, "' 0 | ");
  expect(await stat(page, 'Video sent')).toBe(formatDuration(1000));
});

test('typical habits are compared as the command shown compares them', async () => {
  const page = await open(`#compare?length=20min&${QUICK}`);
  await page.getByRole('combobox', { name: 'Habits' }).selectOption('typical');
  await settled(page, '--habits typical');
  const [best] = JSON.parse(await runShown(page, '--json')).results;
  expect(await stat(page, 'Mean streams')).toBe(best.meanChannels.toFixed(2));
  expect(best.unicastSeconds).toBeLessThan(0.8 * best.viewers * 1200);
});

test('every protocol is drawn, with a field for each of its options', async () => {
  const page = await open('#schedule?length=1h');
  for (const { name, options } of protocols) {
    await page.getByRole('combobox', { name: 'Protocol' }).selectOption(name);
    await settled(page, `simulate ${name} `);
    expect(await page.getByRole('group', { name: 'Protocol' }).locator('.field').count(), name).toBe(
      Object.keys(options).length + 1,
    );
    expect(await page.locator('.coloured path').count(), name).toBeGreaterThan(0);
    expect(await stat(page, 'Verified'), name).toBe('No stall');
  }
});

test('8,128 segments take few elements, and show their numbers once zoomed', async () => {
  const page = await open(
    '#schedule?protocol=cbhd&length=2h&wait=60s&o.channels=7&o.delaySlots=64&o.segments=8128&viewer=none',
  );
  await settled(page);
  expect(await page.locator('.chart *').count()).toBeLessThan(300);
  await page.goto(`${page.url()}&zoom=5000-5015`);
  await page
    .locator('.chart text', { hasText: /^\d{4}$/ })
    .first()
    .waitFor();
});

test("the envelope and the cuts are the command line's, with the site opened from the disk", async () => {
  const page = await open(`${pathToFileURL(join(site.folder, 'index.html'))}#video`);
  await pickVideo(page, publicData(`traces/${TRACE}`));
  await fill(page, 'Steps, k', '12');
  await settled(page, `envelope ${TRACE} --steps 12`);
  const cwd = publicData('traces');
  expect(await saved(page, 'Save envelope as CSV')).toBe(await runShown(page, '--csv', { cwd }));
  const [llbe, taf] = await Promise.all(
    [1, 2].map(async (line) => JSON.parse(await runShown(page, '--json', { cwd, line }))),
  );
  expect(await page.locator('tbody td:nth-child(2)').allInnerTexts()).toEqual(
    [llbe.bitsPerSecond, taf.peakBitsPerSecond].map(formatBitRate),
  );
  expect(await saved(page, 'Save cuts as CSV')).toContain(JSON.stringify(llbe.segments.map(({ to }) => to)));

  await pickVideo(page, publicData('videos/cockatoo.mp4'));
  await page.getByText('280 frames', { exact: true }).waitFor();
});
