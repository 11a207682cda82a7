import type { Limits } from '@rondocast/model';
import { quote } from '@rondocast/text';
import { type Entry, parseSettings, readLimits, VALUES } from '@rondocast/settings';

/** The name and version of the format of a planned catalogue. */
export const CATALOG_FORMAT = 'rondo.catalog/1';

/** How one title is served. `options`, `limits` and `requestRate` go to `createPlan` as they are. */
export interface CatalogTitle {
  /** Unique within the catalogue. */
  readonly name: string;
  /**
   * The video's file. In a saved catalogue it is relative to that catalogue, with forward slashes. Absent for a title
   * given only by its length.
   */
  readonly path?: string;
  /** Seconds, as planned for. */
  readonly length?: number;
  /** The mean bit rate that was planned for. */
  readonly bitsPerSecond?: number;
  /** Expected requests a second. */
  readonly requestRate?: number;
  /** The protocol's name. */
  readonly protocol: string;
  /** The protocol's own options. It chooses those that are left out. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The wait and the other limits that the title is served within. */
  readonly limits: Limits;
}

/** What `rondo catalog` writes and `rondo serve` runs. */
export interface Catalog {
  /** Always `rondo.catalog/1`. */
  readonly format: typeof CATALOG_FORMAT;
  /** Bits a second of the whole link that it was planned for, overheads included. */
  readonly link?: number;
  /** In the order in which they were listed. */
  readonly titles: readonly CatalogTitle[];
}

/** Reads a planned catalogue. Throws an `InputError` that names `file`, the line and the cause. */
export function parseCatalog(text: string, file?: string): Catalog {
  const root = parseSettings(text, file);
  const format = root.entries().find(([key]) => key === 'format')?.[1];
  if (!format)
    throw root.error('this is not a planned catalogue; "rondo catalog FILE --output PLAN" makes one');
  if (format.value !== CATALOG_FORMAT) {
    throw format.error(`this version reads "${CATALOG_FORMAT}", not ${quote(format.text())}`);
  }
  const { link, titles } = root.fields(['format', 'link', 'titles']);
  if (!titles) throw root.error('the catalogue has no titles');
  const names = new Set<string>();
  return {
    format: CATALOG_FORMAT,
    ...(link && { link: link.read(VALUES.bitRate) }),
    titles: titles.list().map((entry) => {
      const title = readTitle(entry);
      if (names.has(title.name)) throw entry.error(`two are named ${quote(title.name)}`);
      names.add(title.name);
      return title;
    }),
  };
}

function readTitle(entry: Entry): CatalogTitle {
  const { name, path, length, bitsPerSecond, requestRate, protocol, options, limits } = entry.fields([
    'name',
    'path',
    'length',
    'bitsPerSecond',
    'requestRate',
    'protocol',
    'options',
    'limits',
  ]);
  if (!name || !protocol) throw entry.error('each needs a name and a protocol');
  return {
    name: name.text(),
    ...(path && { path: path.text() }),
    ...(length && { length: length.read(VALUES.length) }),
    ...(bitsPerSecond && { bitsPerSecond: bitsPerSecond.read(VALUES.bitRate) }),
    ...(requestRate && { requestRate: requestRate.read(VALUES.number) }),
    protocol: protocol.text(),
    options: Object.fromEntries(options?.entries().map(([key, { value }]) => [key, value]) ?? []),
    limits: readLimits(limits?.fields(['wait', 'clientChannels', 'clientBuffer', 'maxChannels']) ?? {}),
  };
}

/** The text of the file: JSON with one title a line, so that two plans can be compared line by line. */
export function catalogText({ format, link, titles }: Catalog): string {
  const lines = titles.map((title) => {
    const { name, path, length, bitsPerSecond, requestRate, protocol, options, limits } = title;
    return `    ${JSON.stringify({ name, path, length, bitsPerSecond, requestRate, protocol, options, limits })}`;
  });
  const head = link === undefined ? '' : `  "link": ${link},\n`;
  return `{\n  "format": "${format}",\n${head}  "titles": [\n${lines.join(',\n')}\n  ]\n}\n`;
}
