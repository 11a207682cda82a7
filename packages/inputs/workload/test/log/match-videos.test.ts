import { expect, it } from 'vitest';
import { matchLogToVideos, missingTitleNotice, readRequestLog } from '../../src/index.js';

const LOG = 'time,title\n0,news\n10,film\n20,film\n';
const BY_RANK =
  'The log does not name these videos, so they stand for its most requested titles: film, news.';

it.each([
  ['by name', LOG, ['news', 'film'], [0, 1, 1], []],
  ['by name if the log has only one of them', LOG, ['other', 'news'], [1], [missingTitleNotice('other')]],
  ['by rank if the log has none of them', LOG, ['a', 'b'], [1, 0, 0], [BY_RANK]],
  ['by rank if two have the same name', LOG, ['news', 'news'], [1, 0, 0], [BY_RANK]],
  [
    'to the first if the log has no titles',
    'time\n0\n10\n',
    ['a', 'b'],
    [0, 0],
    ['The log names no titles, so every request is for the first video.'],
  ],
])('matches requests to videos %s', async (_, text, names, titles, notices) => {
  const matched = matchLogToVideos(await readRequestLog(Buffer.from(text)), names);
  expect(Array.from(matched.demand.arrivals, ({ title }) => title)).toEqual(titles);
  expect(matched.notices).toEqual(notices);
});
