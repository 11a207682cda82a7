import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inScratchFolder } from '@rondocast/testing';
import { expect, test } from 'vitest';
import { readTitlesFile } from '../../src/node/index.js';

/** Reads the first of `files`. */
const read = (files, options = {}) =>
  inScratchFolder(async (folder) => {
    for (const [name, content] of Object.entries(files)) await writeFile(join(folder, name), content);
    return readTitlesFile(join(folder, Object.keys(files)[0]), options);
  });

const brief = ({ titles }) =>
  titles.map(({ name, video, requestRate }) => [
    name,
    video.length,
    video.bitsPerSecond,
    Number((requestRate * 3600).toFixed(6)),
  ]);

const YAML = `titles:
  - { name: 007, length: 1h30min, bitrate: 2.5Mb/s, rate: 30/h }
  - name: Café, noir
    length: 600
    bitrate: 1Mb/s
    rate: 10/h
`;
const JSON_LIST = `[{"title": "007", "duration": 5400, "bitrate": 2500000, "views": 3},
\t{"title": "Café, noir", "duration": "10min", "bitrate": "1000kbps", "views": 1},]`;

test.each([
  ['a.yaml', YAML],
  ['a.txt', YAML.replaceAll('\n', '\r\n')],
  ['a.yml', Buffer.from(`\ufeff${YAML}`, 'utf16le')],
  ['a.yaml', YAML.replace('length: 600', 'length:\u00a0600').replace('  - name', '\u00a0\u00a0- name')],
  ['a.json', JSON_LIST],
  ['a.csv', 'TITLE;LENGTH (MIN);BITRATE (KB/S);VIEWS\n007;90;2.500;3\nCafé, noir;10;1.000;1\n'],
  ['a.csv', 'Title,Length (min),Bitrate (kb/s),Views\n007,90,2500,"1,500"\n"Café, noir",10,1000,500\n'],
  ['a.csv', 'name,length,bitrate,rate\n007,90min,2.5Mb/s,30/h\n"Café, noir",10min,1Mb/s,10/h\n'],
  [
    'a.tsv',
    'Genre\tFilm\tRuntime\tMbps\tPlays per day\nspy\t007\t1:30:00\t2.5\t720\n\tCafé, noir\t0:10:00\t1\t240\n',
  ],
  [
    'a.csv',
    Buffer.from(
      'Export\r\n\r\nTitle;Duration [h];Bit rate;Share\r\n007;1,5;2,5 Mb/s;75 %\r\nCafé, noir;10 min;1 Mb/s;25 %\r\nTotal;;;100 %\r\n',
      'latin1',
    ),
  ],
])('the same titles are read from %s (%#)', async (name, content) => {
  expect(brief(await read({ [name]: content }, { requestRate: 40 / 3600 }))).toEqual([
    ['007', 5400, 2.5e6, 30],
    ['Café, noir', 600, 1e6, 10],
  ]);
});

test('the limits and the link come with the titles', async () => {
  const text = 'link: 1Gb/s\nwait: 2min\nlimits: { client-channels: 2 }\nlength: 1h\nrate: 10/h\ntitles: 2\n';
  const file = await read({ 'a.yaml': text });
  expect(file).toMatchObject({ link: 1e9, limits: { wait: 120, clientChannels: 2 } });
  expect(file.titles[0].requestRate / file.titles[1].requestRate).toBeCloseTo(2 ** 0.729);
  expect(file.notices.join()).toMatch(/4 Mb\/s.*Zipf/);
});

test('a guessed encoding is mentioned', async () => {
  const { notices } = await read({ 'a.yaml': Buffer.from(YAML, 'latin1') });
  expect(notices.join()).toContain('Windows-1252');
});

test('a file is found beside the list, and gives the title its name and length', async () => {
  const trace = `bytes\n${'5000\n'.repeat(250)}`;
  const file = await read({ 'a.csv': 'file\nmy film.trace\n', 'my film.trace': trace });
  expect(brief(file)).toEqual([['my film', 10, 1e6, 60]]);
});

test('a video that is missing keeps the code of its error', async () => {
  await expect(read({ 'a.yaml': 'titles:\n  - gone.mp4\n' })).rejects.toMatchObject({ code: 'not-found' });
});

test('a log gives the rates, and the titles too if none are listed', async () => {
  const log = 'time,title\n0,a\n600,b\n1200,a\n1800,c\n3600,a\n';
  const listed = await read({
    'a.yaml': 'requests: log.csv\nlength: 60\ntitles: [{name: b}, {name: a}, {name: z}]',
    'log.csv': log,
  });
  expect(listed.titles.map(({ requestRate }) => requestRate * 3600)).toEqual([1, 3, 0]);
  expect(listed.notices.join()).toMatch(/no request for 1 of the 3.*1 of the log's requests/);
  const all = await read({ 'a.yaml': 'requests: log.csv\nlength: 60', 'log.csv': log });
  expect(all.titles.map(({ name }) => name)).toEqual(['a', 'b', 'c']);
});

test.each([
  ['a.yaml', 'titles:\n  - name: a\n    lenght: 2h\n', 'line 3: there is no key "lenght"'],
  ['a.yaml', 'titles:\n  - { name: a, length: long }\n', 'line 2: length: "long" is not a duration'],
  ['a.yaml', 'titles:\n  - { name: a, length: 1h, rate: 5 }\n', 'line 2: rate: "5" is not a request rate'],
  ['a.yaml', 'titles:\n  - { name: a }\n', 'line 2: a title needs a file or a length'],
  ['a.yaml', 'titles:\n  - gone.mp4\n', /line 2: .*gone.mp4: no such file/],
  ['a.yaml', 'wait: 1\nwait: 2\n', 'line 2: not valid YAML'],
  ['a.yaml', 'titles: 1e9\n', 'limit of 100,000 titles'],
  ['a.yaml', '# nothing\n', 'the file is empty'],
  ['a.json', '{\n"titles": [\n{"name" "a"}]}', 'line 3: not valid JSON'],
  [
    'a.yaml',
    'titles:\n- {name: a, length: 600}\n- {name: a, length: 700}\n',
    'line 3: two titles are named "a"',
  ],
  ['a.csv', 'title,length,views\na,600,1\nb,700,\n', 'line 3: this title has no popularity'],
  ['a.csv', 'title,length\na,600\nb,-5\n', 'line 3: length must be above 0'],
  ['a.csv', 'title,length,bitrate\na,600,4000\n', 'line 2: "4000" needs a unit'],
  ['a.csv', 'a,600\nb,700\n', 'needs a header'],
])('%s is refused: %j', async (name, content, message) => {
  await expect(read({ [name]: content })).rejects.toThrow(message);
});
