import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { identifierOf } from './identifier.js';

const TEMPLATE = fileURLToPath(new URL('../template', import.meta.url));
const SUFFIX = '.template';

const folderOf = (name: string): string => `packages/protocols/${name}`;

/** Why `name` cannot be that of a new protocol, or `undefined` if it can. */
export function nameFault(root: string, name: string, taken: readonly string[]): string | undefined {
  if (!/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(name))
    return `"${name}" is not a name in lower case with hyphens.`;
  if (taken.includes(name)) return `There is already a protocol called "${name}".`;
  if (existsSync(join(root, folderOf(name)))) return `${folderOf(name)} already exists.`;
  return undefined;
}

/** Writes the package, its page in the manual and its changeset. Returns its folder. */
export function createPackage(root: string, name: string): string {
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text, { flag: 'wx' });
  };
  for (const file of readdirSync(TEMPLATE, { recursive: true, encoding: 'utf8' })) {
    if (!file.endsWith(SUFFIX)) continue;
    const text = readFileSync(join(TEMPLATE, file), 'utf8');
    const filled = text.replaceAll('{{name}}', name).replaceAll('{{identifier}}', identifierOf(name));
    write(join(folderOf(name), file.slice(0, -SUFFIX.length)), filled);
  }
  write(`docs/protocols/${name}.md`, `# ${name}\n\n<!-- generated: ${name} -->\n<!-- end generated -->\n`);
  write(
    `.changeset/${name}.md`,
    `---\n'@rondocast/protocol-${name}': minor\n'@rondocast/registry': minor\n'@rondocast/cli': minor\n---\n\nAdd the \`${name}\` protocol.\n`,
  );
  return folderOf(name);
}
