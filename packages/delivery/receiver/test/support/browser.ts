import { chromium } from 'playwright-core';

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
