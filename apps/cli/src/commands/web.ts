import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '@rondocast/model';
import type { Register } from '../context.js';
import { examples } from '../flags/examples.js';
import { count } from '../flags/values.js';
import { print, printJson } from '../output/print.js';
import { stopped, untilStopped } from './delivery/service.js';

interface Flags {
  port: number;
  host: string;
  json?: boolean;
}

/** Inside the bundle, or beside this app when it runs from source. */
function siteFolder(): string {
  const places = ['../web/', '../../../web/bundle/'].map((path) =>
    fileURLToPath(new URL(path, import.meta.url)),
  );
  const folder = places.find((place) => existsSync(join(place, 'index.html')));
  if (!folder) throw new InputError('the web app has not been built. "npm start" builds it');
  return folder;
}

export const web: Register = (program) => {
  program
    .command('web')
    .description('serve the web app: compare, watch schedules and monitor a server in a browser')
    .option('--port <n>', '0 takes any free one', count, 4780)
    .option('--host <address>', 'listen here', '127.0.0.1')
    .option('--json', "print the address and the static site's folder as one JSON object")
    .addHelpText('after', examples('rondo web', 'rondo web --port 8080'))
    .action(({ port, host, json }: Flags) =>
      untilStopped(async (signal) => {
        if (port > 65_535) throw new InputError(`--port must be from 0 to 65535, not ${port}`);
        const { httpUrl, systemPlatform } = await import('@rondocast/wire');
        const { staticSite } = await import('@rondocast/presentation/node/static-site');
        const folder = siteFolder();
        const listener = await systemPlatform.listen({ host, port }, await staticSite(folder));
        const url = `${httpUrl(host, listener.port)}/`;
        if (json) printJson({ url, folder });
        else print(`The web app is at ${url}`, 'Ctrl-C stops it.');
        await stopped(signal);
        await listener.close();
      }),
    );
};
