import { expect, it } from 'vitest';
import * as model from '../src/index.js';

const { parseBitRate, parseCount, parseDuration, parseNumber, parseRequestRate, parseSize } = model;

it.each([
  [
    parseDuration,
    { '16.5s': 16.5, '90min': 5400, '2h': 7200, '1:30:00': 5400, '1:30': 90, '45': 45, '0': 0 },
  ],
  [
    parseDuration,
    { '1h30min': 5400, '1h 30m': 5400, '2 Hours': 7200, '250ms': 0.25, '1e3': 1000, '1d': 86400 },
  ],
  [parseRequestRate, { '60/h': 1 / 60, '15/min': 0.25, '2/s': 2, '24/day': 1 / 3600 }],
  [
    parseBitRate,
    { '155Mb/s': 155e6, '64kbps': 64e3, '1.1 Mbit/s': 1.1e6, '2MB/s': 16e6, '4M': 4e6, '900': 900 },
  ],
  [parseSize, { '4MB': 32e6, '10Mb': 1e7, '1KiB': 8192, '3 bytes': 24, '0': 0 }],
  [parseDuration, { '1h30': 5400, '2m30': 150, '1 hour and 30 minutes': 5400, '1 hr, 1 minute 5 s': 3665 }],
  [
    parseRequestRate,
    { '100 per hour': 1 / 36, '6 requests a minute': 0.1, '1 every 5min': 1 / 300, '60 req/h': 1 / 60 },
  ],
  [parseNumber, { '2.5': 2.5, '30000/1001': 30000 / 1001 }],
  [parseCount, { '7': 7, '1e3': 1000 }],
])('reads values with units (%#)', (parse, cases) => {
  for (const [text, value] of Object.entries(cases)) expect([text, parse(text)]).toEqual([text, value]);
});

it.each([
  [parseDuration, ['', '-1s', 'soon', '5 parsecs', '1:75', '1h3', '1s30', '1e999', 'NaN', '1,5s']],
  [parseRequestRate, ['60', '60/', '/h', '1/2/h', '5x/h']],
  [parseBitRate, ['fast', '4Mb/h', '-1']],
  [parseSize, ['4', '4M', 'MB']],
  [parseNumber, ['1/0', '1/', '1/2/3', '-1']],
  [parseCount, ['1.5', '-1', '0x10', '']],
])('refuses what is not a value (%#)', (parse, texts) => {
  for (const text of texts) expect(() => parse(text), text).toThrow(`"${text}" is not a`);
});

it('formats for people', () => {
  expect([56.693, 750, 7200].map(model.formatDuration)).toEqual(['56.7 s', '12.5 min', '2 h']);
  expect([950, 999_900, 4_599_215].map(model.formatBitRate)).toEqual(['950 b/s', '1 Mb/s', '4.6 Mb/s']);
  expect([model.formatBits(2_758_617_016), model.formatRequestRate(1 / 60)]).toEqual(['345 MB', '60/h']);
});
