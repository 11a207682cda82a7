import { chromium, type Page } from 'playwright-core';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
];

export const launchChromium = (executablePath: string) => chromium.launch({ executablePath, args: QUIET });

/** Opens each player page in Chromium, lets it play to the end, and says what the browser decoded and fetched. */
export async function playInChromium(executablePath: string, urls: readonly string[]) {
  const browser = await launchChromium(executablePath);
  const play = async (url: string) => {
    const page = await browser.newPage();
    const origins = new Set<string>();
    const errors: string[] = [];
    page.on('request', (request) => origins.add(new URL(request.url()).origin));
    page.on('pageerror', ({ message }) => errors.push(message));
    await page.goto(url, { timeout: 120_000 });
    const isOver = `document.querySelector('video').ended || /failed|Stopped/.test(document.body.innerText)`;
    while (!(await page.evaluate(isOver))) await page.waitForTimeout(1000);
    const played = await page.evaluate(`(() => {
      const video = document.querySelector('video');
      return {
        state: document.querySelector('#state').textContent,
        throughHlsJs: video.src.startsWith('blob:'),
        seconds: video.currentTime - video.played.start(0),
        frames: video.getVideoPlaybackQuality().totalVideoFrames,
        soundBytes: video.webkitAudioDecodedByteCount,
      };
    })()`);
    return {
      ...(played as { seconds: number; frames: number; soundBytes: number }),
      origins: [...origins],
      errors,
    };
  };
  try {
    return await Promise.all(urls.map(play));
  } finally {
    await browser.close();
  }
}

/** Does `work` on a page of a phone's size. A script that fails on the page fails the work. */
export async function onPhone(executablePath: string, work: (page: Page) => Promise<void>) {
  const browser = await chromium.launch({
    executablePath,
    args: [...QUIET, '--autoplay-policy=no-user-gesture-required'],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 390, height: 780 }, isMobile: true });
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    await work(page);
    if (errors.length > 0) throw errors[0];
  } finally {
    await browser.close();
  }
}
