// The files in cases/ are synthetic. Each stands for a kind of export that is easily misread.
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { parseListing } from '../../src/catalog/input/parse-listing.js';
import { readTitlesFile } from '../../src/node/index.js';

const readCase = (name) => readTitlesFile(fileURLToPath(new URL(`cases/${name}`, import.meta.url)));

it.each([
  ['semicolon-genres.csv', [7200, 5700], 'length from "Length (min)"'],
  ['runtime-minutes.tsv', [7200, 5700], 'title from "primaryTitle"'],
  ['runtime-epic.csv', [7200, 5700, 19_020], 'taken to be in minutes'],
  ['length-hhmm.csv', [5400, 20_100], '4 Mb/s'],
  ['same-name.csv', [6000, 7200, 5700], 'line 3, which becomes "Film One (2010)"'],
])('reads %s', async (name, lengths, notice) => {
  const { titles, notices } = await readCase(name);
  expect(titles.map(({ video }) => video.length)).toEqual(lengths);
  expect(notices).toContainEqual(expect.stringContaining(notice));
});

it.each(
  Object.entries({
    "a film database's dump": [
      'tconst\ttitleType\tprimaryTitle\tstartYear\truntimeMinutes\tgenres\tnumVotes',
      't1\tmovie\tOne\t1999\t120\tDrama,Crime\t30',
      't2\ttvSeries\tShow\t2001\t45\tDrama\t9',
      't3\tmovie\t"Unmade\t\\N\t\\N\t\\N\t\\N',
      't4\ttvMovie\tTwo\t2003\t95\tComedy,Family\t\\N',
    ].join('\n'),
    "a film database's CSV": [
      'budget,genres,id,original_title,overview,popularity,runtime,title',
      '9,"[{""id"": 28, ""name"": ""Action""}]",1,Un,"Long; and\nwinding",30,120.0,One',
      '0,[],2,Rien,,0.5,0,Unmade',
      '5,[],3,Deux,Short,0,95.0,Two',
    ].join('\n'),
    'a media server that counts ticks': JSON.stringify({
      Items: [
        { Name: 'One', Id: 'a', RunTimeTicks: 72e9, Type: 'Movie', UserData: { PlayCount: 30 } },
        { Name: 'Boxed', Id: 'b', Type: 'BoxSet', Path: '/media/boxed' },
        { Name: 'Two', Id: 'c', RunTimeTicks: 57e9, Type: 'Episode', UserData: { PlayCount: 0 } },
      ],
      TotalRecordCount: 3,
    }),
    'a media server that counts milliseconds': JSON.stringify({
      MediaContainer: {
        size: 3,
        Metadata: [
          { ratingKey: '1', type: 'movie', title: 'One', viewCount: 30, duration: 7_200_000 },
          { ratingKey: '2', type: 'show', title: 'Show', duration: 2_700_000 },
          { ratingKey: '3', type: 'movie', title: 'Two', duration: 5_700_000 },
        ],
      },
    }),
    'headings in one case':
      'TITLETYPE,PRIMARYTITLE,RUNTIMEMINUTES,NUMVOTES\nmovie,One,120,30\ntvSeries,Show,45,9\nmovie,Two,95,0',
    'a spreadsheet': 'Title;Year;Running time;Plays\nOne;1999;2:00;30\nSoon;2030;;\nTwo;2003;1:35;',
    'lengths in words': 'Title,Duration,Plays\nOne,PT2H,30\nSoon,N/A,0\nTwo,1 hr 35 min,0',
  }),
)('takes the two films from %s', async (_, text) => {
  const { titles, notices } = await parseListing(Buffer.from(text));
  expect(titles).toMatchObject([
    { name: 'One', length: 7200, popularity: 30 },
    { name: 'Two', length: 5700, popularity: 0 },
  ]);
  expect(notices).toContainEqual(expect.stringMatching(/^Left out .* on line \d/));
});

it.each([
  ['title,length\na,120\nb,95\nc,317', 'Most titles are under 5 min long: line 2'],
  ['title,length\na,7200\nb,95\nc,5400', 'The length on line 3, 95 s,'],
  ['title,length (min)\na,120\nb,5700\nc,90', 'The length on line 3, 95 h,'],
  [
    'title,length\na,1h\na,1h\na,1h',
    'Kept 2 rows with the name of an earlier title, the first on line 3, which becomes "a (2)"',
  ],
])('says of %j: %s', async (text, notice) => {
  expect((await parseListing(Buffer.from(text))).notices).toEqual([expect.stringContaining(notice)]);
});
