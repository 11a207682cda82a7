// An instance of the File Delivery Table (RFC 6726, section 3.4.2).
import { type Fti, isAddressable, isEncodingId, REED_SOLOMON } from './fti.js';
import { formatAttributes, parseXml, type XmlElement } from './xml.js';

/** RFC 6726 names the first. GPAC sends the second, and rt-libflute accepts no other. */
export const FDT_NAMESPACES = ['urn:ietf:params:xml:ns:fdt', 'urn:IETF:metadata:2005:FLUTE:FDT'] as const;

/** The XML namespace of a file table: that of RFC 6726, or the one of 2005 that older receivers require. */
export type FdtNamespace = (typeof FDT_NAMESPACES)[number];

export interface FileEntry {
  readonly toi: number;
  readonly location: string;
  readonly type?: string;
  readonly encoding?: string;
  readonly md5?: string;
  /** The bytes that are sent, after any content encoding. */
  readonly length?: number;
  readonly fti?: Fti;
}

export interface Fdt {
  /** In NTP seconds. */
  readonly expires: number;
  readonly files: readonly FileEntry[];
}

export function formatFdt({ expires, files }: Fdt, namespace: FdtNamespace): Uint8Array {
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<FDT-Instance${formatAttributes({ xmlns: namespace, Expires: expires })}>`,
    ...files.map(formatEntry),
    '</FDT-Instance>',
  ];
  return new TextEncoder().encode(lines.join('\n'));
}

function formatEntry({ toi, location, type, md5, length, fti }: FileEntry): string {
  return `<File${formatAttributes({
    TOI: toi,
    'Content-Location': location,
    'Content-Length': length,
    'Transfer-Length': length,
    'Content-Type': type,
    'Content-MD5': md5,
    'FEC-OTI-FEC-Encoding-ID': fti?.encodingId,
    'FEC-OTI-Encoding-Symbol-Length': fti?.symbolSize,
    'FEC-OTI-Maximum-Source-Block-Length': fti?.blockSize,
    'FEC-OTI-Max-Number-of-Encoding-Symbols': fti?.encodingId === REED_SOLOMON ? fti.maxSymbols : undefined,
  })}/>`;
}

/** Reads a table in any namespace, passing over unusable entries. Gives `undefined` if it is no table. */
export function parseFdt(bytes: Uint8Array): Fdt | undefined {
  const root = parseXml(bytes).find(({ name }) => name === 'FDT-Instance');
  const expires = wholeNumber(root?.attribute('Expires'));
  if (!root || expires === undefined) return undefined;
  // These are read once, because unescaping them for every file would take time quadratic in the table's size.
  const shared = new Map(SHARED_ATTRIBUTES.map((name) => [name, root.attribute(name)]));
  const files = root.children
    .filter(({ name }) => name === 'File')
    .flatMap((file) => parseEntry(file, shared) ?? []);
  return { expires: expires % 2 ** 32, files };
}

/** Attributes that the root element may give as defaults for all files. */
const SHARED_ATTRIBUTES = [
  'Content-Type',
  'Content-Encoding',
  'FEC-OTI-FEC-Encoding-ID',
  'FEC-OTI-Encoding-Symbol-Length',
  'FEC-OTI-Maximum-Source-Block-Length',
  'FEC-OTI-Max-Number-of-Encoding-Symbols',
];

/** The longest location, type, encoding or hash, in characters. */
export const MAX_TEXT_LENGTH = 2048;

function parseEntry(
  file: XmlElement,
  shared: ReadonlyMap<string, string | undefined>,
): FileEntry | undefined {
  const text = (name: string): string | undefined => file.attribute(name) ?? shared.get(name);
  const number = (name: string): number | undefined => wholeNumber(text(name));
  const toi = number('TOI');
  const location = text('Content-Location');
  const type = text('Content-Type');
  const encoding = text('Content-Encoding');
  const md5 = text('Content-MD5')?.trim();
  if (!toi || !location) return undefined;
  if ([location, type, encoding, md5].some((value = '') => value.length > MAX_TEXT_LENGTH)) return undefined;
  const length = number('Transfer-Length') ?? (encoding ? undefined : number('Content-Length'));
  const entry = { toi, location, type, encoding, md5, length };

  const encodingId = number('FEC-OTI-FEC-Encoding-ID') ?? 0;
  const symbolSize = number('FEC-OTI-Encoding-Symbol-Length') ?? 0;
  const blockSize = number('FEC-OTI-Maximum-Source-Block-Length') ?? 0;
  const maxSymbols = number('FEC-OTI-Max-Number-of-Encoding-Symbols') ?? blockSize;
  if (length === undefined || !isEncodingId(encodingId)) return entry;
  const fti = { encodingId, length, symbolSize, blockSize, maxSymbols };
  return isAddressable(fti) ? { ...entry, fti } : entry;
}

function wholeNumber(text = ''): number | undefined {
  return text.length < 32 && /^ *\d{1,15} *$/.test(text) ? Number(text) : undefined;
}
