import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '@rondocast/model';
import { protocols, withPlugin } from '@rondocast/registry';
import type { Context } from './context.js';

/** The entry file of a plugin, given as a file, a package's folder, or a package installed in the working directory. */
function locate(plugin: string): string {
  try {
    const require = createRequire(resolve('package.json'));
    const manifest = resolve(plugin, 'package.json');
    if (!existsSync(manifest)) return require.resolve(existsSync(plugin) ? resolve(plugin) : plugin);
    const { name, exports } = require(manifest) as { name: string; exports?: unknown };
    return createRequire(manifest).resolve(exports ? name : './');
  } catch {
    throw new InputError('no such file or installed package', { file: plugin });
  }
}

/** Takes `--plugin` out of the arguments first, because a plugin's protocols bring flags of their own. */
export async function loadPlugins(typed: readonly string[]): Promise<Context> {
  const args: string[] = [];
  const plugins: string[] = [];
  let known = protocols;
  for (let index = 0; index < typed.length; index++) {
    const match = /^--plugin(?:=(.*))?$/.exec(typed[index]);
    if (!match) {
      args.push(typed[index]);
      continue;
    }
    const file = match.at(1) ?? typed.at(++index);
    if (!file) throw new InputError('--plugin needs a file or a package');
    const url = pathToFileURL(locate(file)).href;
    const exports = (await import(url).catch((error: Error) => {
      throw new InputError(`cannot be loaded: ${error.message.split('\n')[0]}`, { file });
    })) as Record<string, unknown>;
    known = withPlugin(known, exports, file);
    plugins.push(url);
  }
  return { protocols: known, args, plugins };
}
