/**
 * Catalogues in files, on Node.
 *
 * @packageDocumentation
 */
export { readCatalogFile, writeCatalogFile } from './catalog-files.js';
export { readTitlesFile, type TitlesFile, type TitlesOptions } from './read-titles.js';
