import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { identifierOf } from './identifier.js';

/** Adds the package `name` to the registry, from which the command, the web app and the server take protocols. */
export function register(root: string, name: string): void {
  const dependency = `@rondocast/protocol-${name}`;
  const manifestFile = join(root, 'packages/analysis/registry/package.json');
  const manifest = JSON.parse(readFileSync(manifestFile, 'utf8')) as { dependencies: Record<string, string> };
  const entries = Object.entries({ ...manifest.dependencies, [dependency]: 'workspace:^' });
  manifest.dependencies = Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));

  const listFile = join(root, 'packages/analysis/registry/src/built-in.ts');
  const local = `${identifierOf(name)}s`;
  const before = readFileSync(listFile, 'utf8');
  const after = before.replace(
    /^(.*;\n)(\n.*= \[\n.*?)(\]\.sort)/s,
    (_, imports: string, list: string, end: string) =>
      `${imports}import { protocols as ${local} } from '${dependency}';\n${list}  ...${local},\n${end}`,
  );
  if (after === before) throw new Error(`The list of protocols was not found in ${listFile}.`);
  writeFileSync(manifestFile, `${JSON.stringify(manifest, undefined, 2)}\n`);
  writeFileSync(listFile, after);
}
