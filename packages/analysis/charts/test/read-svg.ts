import { XMLValidator } from 'fast-xml-parser';
import { DOMParser } from 'linkedom';
import { expect } from 'vitest';
import { chartSvg } from '../src/node/index.js';

/** Draws a chart, checks that the file is well-formed XML, and reads it back. */
export function drawn(chart, width = 760) {
  const text = chartSvg(chart, { width });
  expect(XMLValidator.validate(text)).toBe(true);
  expect(text).not.toMatch(/NaN|Infinity|undefined/);
  const svg = new DOMParser().parseFromString(text, 'image/svg+xml');
  const all = (selector) => [...svg.querySelectorAll(selector)];
  const [x, y, across, down] = ['x', 'y', 'width', 'height'].map((name) =>
    Number(all('.plot-area')[0].getAttribute(name)),
  );
  return {
    text,
    all,
    texts: (within = '') => all(`${within} text`).map((node) => node.textContent),
    /** Pixels as shares of the first panel, from its lower left corner. */
    shareX: (pixel) => (pixel - x) / across,
    shareY: (pixel) => 1 - (pixel - y) / down,
  };
}

/** The points of a path of straight lines. */
export const cornersOf = (path) =>
  [...path.getAttribute('d').matchAll(/[ML]([-\d.]+),([-\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
