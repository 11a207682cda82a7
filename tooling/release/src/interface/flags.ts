import { execFileSync } from 'node:child_process';
import type { Interface } from './record.js';

/** The flags that a help text lists. One that takes a value ends in `=`, and one that may take one is there both ways. */
export function flagsIn(help: string): string[] {
  const listed = help.matchAll(/^ {2}(-[\w-]+(?:, -[\w-]+)*)(?: ([<[]))?/gm);
  return [...listed].flatMap(([, names, bracket]) =>
    names
      .split(', ')
      .flatMap((name) => [...(bracket === '<' ? [] : [name]), ...(bracket ? [`${name}=`] : [])]),
  );
}

/** The commands, protocols and flags of the built `rondo` at `bin`, as its help lists them. */
export function readFlags(bin: string): Interface {
  const rondo = (...args: string[]): string =>
    execFileSync(process.execPath, [bin, ...args], { encoding: 'utf8' });
  const help = rondo('--help');
  const found = new Map([['rondo', flagsIn(help)]]);
  const [, commands] = /^Commands:\n(.*?)\n\n/ms.exec(help) ?? [];
  for (const [, command] of commands.matchAll(/^ {2}(?!help )([a-z-]+)/gm)) {
    found.set(`rondo ${command}`, flagsIn(rondo(command, '--help')));
  }
  // Every command that takes a protocol gets the same flags from it, so `simulate` stands for them all.
  const common = found.get('rondo simulate') ?? [];
  const { protocols } = JSON.parse(rondo('protocols', '--json')) as { protocols: { name: string }[] };
  for (const { name } of protocols) {
    const own = flagsIn(rondo('simulate', name, '--help')).filter((flag) => !common.includes(flag));
    found.set(`rondo simulate ${name}`, own);
  }
  return found;
}
