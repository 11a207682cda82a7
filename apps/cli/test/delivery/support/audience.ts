// Scripted players in one process. Takes a `Cast` as JSON, and prints what each saw and each gateway's summaries.
import { join } from 'node:path';
import { startGateway } from '@rondocast/receiver';
import { systemPlatform } from '@rondocast/wire';
import { play, type Script } from '../../../../../packages/delivery/receiver/test/support/player.js';

export interface Cast {
  /** Without a `url`, a player gets a gateway of its own in this process, with default settings. */
  readonly players: readonly (Partial<Script> & Pick<Script, 'stretches'>)[];
  readonly folder: string;
}

/** A gateway is stopped this long after its player, by when it has told the server. */
const LINGER_SECONDS = 6;

const { players, folder }: Cast = JSON.parse(process.argv[2]);
// Times are those of the wall clock, as in a capture.
const clock = { ...systemPlatform.clock, now: () => (performance.timeOrigin + performance.now()) / 1000 };
const gateways = await Promise.all(
  players.map(({ url }, index) =>
    url
      ? undefined
      : startGateway('http://127.0.0.1:4750', { port: 0, buffer: join(folder, `buffer-${index}`) }),
  ),
);
// Node loads its HTTP client on first use, which is no part of any wait.
await fetch('http://127.0.0.1:4750/health');
console.error('Playing');
const results = players.map(async (script, index) => {
  const gateway = gateways[index];
  const seen = await play({ clock, fetch }, { url: `${gateway?.url}/film/index.m3u8`, ...script });
  if (gateway) await clock.sleep(LINGER_SECONDS);
  await gateway?.close();
  return { ...seen, summary: gateway?.summaries()[0] };
});
console.log(JSON.stringify(await Promise.all(results)));
