/// <reference lib="dom" preserve="true" />
/// <reference lib="dom.iterable" preserve="true" />
export const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Makes an SVG element. Strings among its children stay text. */
export type Create = (tag: string, attributes?: Attributes, ...children: (Node | string)[]) => SVGElement;

export function creatorFor(document: Document): Create {
  return (tag, attributes = {}, ...children) => {
    const element = document.createElementNS(SVG_NAMESPACE, tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== undefined)
        element.setAttribute(name, String(typeof value === 'number' ? px(value) : value));
    }
    element.append(...children);
    return element;
  };
}

/** Rounds to a hundredth of a pixel, which is finer than any screen and keeps the file short. */
export const px = (value: number): number => Math.round(value * 100) / 100;

/** An estimate in pixels that errs high. Outside a browser there are no fonts to measure. */
export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const letter of text) {
    if (/[ .,:;'!|iIjlft()/]/.test(letter)) ems += 0.33;
    else ems += letter > '\u2e7f' ? 1 : /[mwMW%]/.test(letter) ? 0.9 : /[A-Z]/.test(letter) ? 0.7 : 0.59;
  }
  return ems * fontSize;
}

/** `text`, cut short with an ellipsis if it is wider than `width`. */
export function shorten(text: string, fontSize: number, width: number): string {
  if (textWidth(text, fontSize) <= width) return text;
  const letters = [...text].slice(0, Math.ceil(width / (0.33 * fontSize)));
  while (letters.length > 1 && textWidth(`${letters.join('')}…`, fontSize) > width) letters.pop();
  return `${letters.join('')}…`;
}

/** Breaks `text` at spaces into lines no wider than `width`. */
export function wrap(text: string, fontSize: number, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, fontSize) <= width) lines[lines.length - 1] = longer;
    else lines.push(shorten(word, fontSize, width));
  }
  return lines;
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Safe as text or in a quoted attribute, in XML and in HTML. Characters that XML cannot hold are replaced. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[&<>"]/g, (letter) => ENTITIES[letter])
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

/** A drawn chart as the text of an SVG file. It can also stand inside an HTML page. */
export function svgText(element: Element): string {
  const attributes = [...element.attributes].map(({ name, value }) => ` ${name}="${escapeMarkup(value)}"`);
  const content = [...element.childNodes].map((child) =>
    child.nodeType === child.TEXT_NODE ? escapeMarkup(child.textContent ?? '') : svgText(child as Element),
  );
  const head = `${element.localName}${attributes.join('')}`;
  return content.length > 0 ? `<${head}>${content.join('')}</${element.localName}>` : `<${head}/>`;
}
