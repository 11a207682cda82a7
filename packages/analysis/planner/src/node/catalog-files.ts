/// <reference types="node" />
import { dirname, relative, resolve, sep } from 'node:path';
import { writeAtomically } from '@rondocast/model/node';
import { displayName, readTextFile } from '@rondocast/text/node';
import { type Catalog, catalogText, parseCatalog } from '../catalog/catalog-file.js';

function withPaths(catalog: Catalog, change: (path: string) => string): Catalog {
  const titles = catalog.titles.map((title) =>
    title.path === undefined ? title : { ...title, path: change(title.path) },
  );
  return { ...catalog, titles };
}

/** Reads a planned catalogue, and makes the paths of its titles absolute. */
export async function readCatalogFile(file: string): Promise<Catalog> {
  const catalog = parseCatalog(await readTextFile(file), displayName(file));
  return withPaths(catalog, (path) => resolve(dirname(file), path));
}

/** Saves a catalogue whole or not at all, with the paths of its titles made relative to `file`. */
export function writeCatalogFile(file: string, catalog: Catalog): Promise<void> {
  const portable = (path: string): string => relative(dirname(file), path).split(sep).join('/') || '.';
  return writeAtomically(file, catalogText(withPaths(catalog, portable)));
}
