// Real players. Each starts a title, jumps to a position, and resolves once it is showing what is there.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchChromium } from '../../../../../packages/delivery/receiver/test/support/browser.js';
import type { Namespace, Running } from './namespace.js';

export const TARGET_SECONDS = 1500;

/** A player that has not got there by now never will. */
const PATIENCE = { timeout: 60_000 };

const MPV_SCRIPT = `
mp.observe_property('time-pos', 'number', function(_, position)
  if position and position > ${TARGET_SECONDS + 1} then print('arrived')
  elseif position and position > 1 and position < 100 and not jumped then
    jumped = true
    mp.commandv('seek', ${TARGET_SECONDS}, 'absolute')
  end
end)`;

async function shows(player: Running, pattern: RegExp): Promise<void> {
  const timer = setTimeout(() => void player.stop('SIGKILL'), PATIENCE.timeout);
  await player.printed(pattern).finally(() => clearTimeout(timer));
}

export function gstreamer(namespace: Namespace, url: string, ...flags: string[]): Running {
  const sinks = ['--videosink', 'fakesink sync=true', '--audiosink', 'fakesink sync=true'];
  return namespace.start(['gst-play-1.0', '--no-interactive', ...sinks, ...flags, url]);
}

/** A script that starts Chromium inside the namespace. */
export async function chromiumIn(namespace: Namespace): Promise<string> {
  const launcher = join(namespace.folder, 'chromium');
  await writeFile(launcher, `#!/bin/sh\nexec nsenter -t ${namespace.pid} -n chromium "$@"\n`, {
    mode: 0o755,
  });
  return launcher;
}

export const PLAYERS: Record<string, (namespace: Namespace, url: string) => Promise<void>> = {
  async ffmpeg(namespace, url) {
    const decode = (input: string) => {
      const frames = ['-an', '-frames:v', '25', '-f', 'framecrc', '-'];
      return namespace
        .start(['ffmpeg', '-v', 'error', '-ss', `${TARGET_SECONDS}`, '-i', input, ...frames])
        .output();
    };
    const [played, source] = await Promise.all([decode(url), decode('film/index.m3u8')]);
    if (played !== source || played.match(/^0,/gm)?.length !== 25)
      throw new Error(`other pictures:\n${played}`);
  },

  async mpv(namespace, url) {
    await writeFile(join(namespace.folder, 'jump.lua'), MPV_SCRIPT);
    const player = namespace.start([
      'mpv',
      '--no-config',
      '--vo=null',
      '--ao=null',
      '--ytdl=no',
      '--script=jump.lua',
      url,
    ]);
    await shows(player, /arrived/);
    await player.stop('SIGKILL');
  },

  async VLC(namespace, url) {
    // It refuses to run as root.
    const nobody = ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups', '--pdeathsig', 'KILL'];
    const flags = [
      '-I',
      'oldrc',
      '--rc-fake-tty',
      '--vout',
      'dummy',
      '--aout',
      'dummy',
      '--no-metadata-network-access',
    ];
    const player = namespace.start([...nobody, 'vlc', ...flags, url], '/');
    const say = (command: string) => player.child.stdin.write(`${command}\n`);
    player.child.stdin.on('error', () => undefined);
    const asking = setInterval(() => say('get_time'), 100);
    try {
      await shows(player, /^[1-9]\r?$/m);
      say(`seek ${TARGET_SECONDS}`);
      await shows(player, new RegExp(`^${TARGET_SECONDS + 2}\\r?$`, 'm'));
    } finally {
      clearInterval(asking);
    }
    await player.stop('SIGKILL');
  },

  async GStreamer(namespace, url) {
    const player = gstreamer(namespace, url, '--start-position', `${TARGET_SECONDS}`);
    await shows(player, /0:25:0[12]\.\d \//);
    await player.stop('SIGKILL');
  },

  async Chromium(namespace, url) {
    const browser = await launchChromium(await chromiumIn(namespace));
    try {
      const page = await browser.newPage();
      await page.goto(new URL('/?title=film', url).href, PATIENCE);
      const video = `document.querySelector('video')`;
      const passes = async (seconds: number) => {
        for (
          const since = Date.now();
          !(await page.evaluate(`${video}?.currentTime > ${seconds}`));
          await sleep(100)
        ) {
          if (Date.now() - since > PATIENCE.timeout) throw new Error(await page.innerText('body'));
        }
      };
      await passes(1);
      await page.evaluate(`${video}.currentTime = ${TARGET_SECONDS}`);
      await passes(TARGET_SECONDS + 1);
    } finally {
      await browser.close();
    }
  },
};
