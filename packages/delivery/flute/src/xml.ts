import { XMLParser } from 'fast-xml-parser';

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  readonly children: readonly XmlElement[];
  attribute(name: string): string | undefined;
}

/** How the parser gives an element: its children under its name, and its attributes under `ATTRIBUTES`. */
type Node = Record<string, unknown>;

const ATTRIBUTES = ':@';
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  removeNSPrefix: true,
  ignoreDeclaration: true,
  ignorePiTags: true,
  trimValues: false,
  parseTagValue: false,
  processEntities: false,
});

/** The elements at the top of a UTF-8 document, or none if it cannot be read. */
export function parseXml(bytes: Uint8Array): XmlElement[] {
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    // A document type can define entities that expand without bound, and no file table needs one.
    return text.includes('<!DOCTYPE') ? [] : elementsOf(parser.parse(text) as Node[]);
  } catch {
    return [];
  }
}

/** The attributes that have a value, each with a space before it. */
export function formatAttributes(attributes: Record<string, string | number | undefined>): string {
  return Object.entries(attributes)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escape(String(value))}"`))
    .join('');
}

function elementsOf(nodes: readonly Node[]): XmlElement[] {
  return nodes.flatMap((node) => {
    const attributes = (node[ATTRIBUTES] ?? {}) as Node;
    const attribute = (name: string): string | undefined => {
      const value = attributes[name];
      return typeof value === 'string' ? unescape(value) : undefined;
    };
    return Object.entries(node).flatMap(([name, children]) =>
      Array.isArray(children) ? [{ name, attribute, children: elementsOf(children as Node[]) }] : [],
    );
  });
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function unescape(text: string): string {
  return text.replace(/&(amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);/g, (reference, name: string) => {
    if (!name.startsWith('#')) return ENTITIES[name];
    const codePoint = Number(`0${name.slice(1)}`);
    return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : reference;
  });
}
