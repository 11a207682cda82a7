import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { describeLimits, describeProtocol } from '../src/labels.js';
import { counted, countedWithCommas, saving } from '../src/numbers.js';
import { quoted } from '../src/shell.js';
import { table } from '../src/text/table.js';

test.each([
  [0.9999, '99%'],
  [0.29, '29%'],
  [-1e-12, '0%'],
  [-0.01, 'none'],
  [null, '–'],
])('a saving of %s reads as %s', (share, text) => expect(saving(share)).toBe(text));

test('a noun agrees with the number as it is shown', () => {
  expect([1, 1.001, 1.03, 0].map((count) => counted(count, 'stream')).join()).toBe(
    '1 stream,1 stream,1.03 streams,0 streams',
  );
  expect(countedWithCommas(90_000, 'frame')).toBe('90,000 frames');
});

test('labels leave out what is not set', () => {
  expect(describeLimits({})).toBe('none');
  expect(describeLimits({ wait: 0, link: 1e8 })).toBe('instant start, link 100 Mb/s');
  expect(describeProtocol('auto', { channels: undefined })).toBe('auto');
  expect(describeProtocol('taf', { series: [1, 2, 4] })).toBe('taf: series 1 2 4');
});

test.each(['film.mp4', "it's a film", '$HOME', '*', '', 'a\nb'])(
  'a shell reads %j back unchanged',
  (word) => {
    expect(execFileSync('sh', ['-c', `printf '[%s]' ${quoted(word)}`], { encoding: 'utf8' })).toBe(
      `[${word}]`,
    );
  },
);

test('a table stays aligned when a cell has a control character', () => {
  const columns = [
    { header: 'Title', align: 'left', cell: ([name]) => name },
    { header: 'N', cell: ([, count]) => count },
  ];
  expect(table(columns, [['a\tb', '10']])).toEqual(['Title   N', '-----  --', 'a\\tb   10']);
});
