import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly private?: boolean;
  readonly exports?: Readonly<
    Record<string, { readonly types?: string; readonly '@rondocast/source'?: string }>
  >;
  readonly dependencies?: Readonly<Record<string, string>>;
}

/** Every package of the checkout at `root` that gets published. */
export function publishedPackages(root: string): { folder: string; manifest: Manifest }[] {
  const groups = readdirSync(join(root, 'packages')).map((group) => join('packages', group));
  return [...groups, 'apps']
    .flatMap((parent) => readdirSync(join(root, parent)).map((name) => join(root, parent, name)))
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map((folder) => ({
      folder,
      manifest: JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest,
    }))
    .filter(({ manifest }) => !manifest.private);
}
