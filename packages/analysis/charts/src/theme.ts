export const INK = '#1b2029';
export const MUTED = '#5b6472';
export const GRID = '#e6e8ec';
export const FAINT = '#cfd4dc';
export const PAPER = '#ffffff';
/** Text on a coloured block, which stays light in the dark too. */
export const ON_COLOUR = '#fefefe';

/** Each colour of a series, on light and on dark paper. */
const PAIRS = [
  ['#2563d4', '#6aa3ff'],
  ['#dd6410', '#ff9d52'],
  ['#0d8a66', '#3ecf9f'],
  ['#c8357f', '#f778b5'],
  ['#7b4fd1', '#b294ff'],
  ['#a98300', '#e3c13f'],
  ['#0b8fb3', '#4ccbee'],
  ['#cb2f2f', '#ff7a70'],
  ['#8a5a3c', '#c99a78'],
  ['#5d8f12', '#9fd14c'],
] as const;

/** The colour of the series at `index`. After ten they repeat. */
export const seriesColour = (index: number): string => PAIRS[index % PAIRS.length][0];

/**
 * Colours from the start of a video to its end. Light text is readable on each, and each shows on a light or a dark
 * background.
 */
export const RAMP = [
  '#0c8a6e',
  '#0a8782',
  '#0b8296',
  '#147caa',
  '#2573bf',
  '#3b69cf',
  '#5560d4',
  '#6e57d0',
  '#864ec6',
  '#9c46b6',
  '#b03fa0',
  '#c03a86',
] as const;

export const FONT =
  "Inter, -apple-system, BlinkMacSystemFont, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif";

const DARK = [
  [INK, '#e8ebf0'],
  [MUTED, '#9aa4b2'],
  [GRID, '#2a303a'],
  [FAINT, '#3d4552'],
  [PAPER, '#171b22'],
  ...PAIRS,
];

const recolour = ([light, dark]: readonly string[]): string =>
  ['fill', 'stroke'].map((paint) => `.rondo-chart [${paint}="${light}"]{${paint}:${dark}}`).join('');

/** Light colours are plain attributes, which any program can draw. A browser in dark mode swaps them. */
export const DARK_STYLE = `@media screen and (prefers-color-scheme:dark){${DARK.map(recolour).join('')}}`;
