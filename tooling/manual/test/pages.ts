import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryRoot } from '@rondocast/testing';

const within = (folder, options) =>
  readdirSync(join(repositoryRoot, folder), options).map((name) => join(folder, name));

/** Every page of the manual, READMEs included. */
export const pages = [
  ...within('.'),
  ...within('docs', { recursive: true }),
  ...['apps', ...within('packages')]
    .flatMap((parent) => within(parent))
    .map((folder) => join(folder, 'README.md')),
]
  .filter((page) => page.endsWith('.md') && existsSync(join(repositoryRoot, page)))
  .map((page) => ({ page, text: readFileSync(join(repositoryRoot, page), 'utf8') }));
