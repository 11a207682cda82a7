import { expect, it } from 'vitest';
import { readRequestLog } from '../../src/index.js';

/** Each fetch is `seconds path`, and then perhaps a status and a player. Gives `seconds title` for each request. */
async function requestsFrom(fetches) {
  const lines = fetches.map((fetch) => {
    const [seconds, path, status = 200, agent = 'a'] = fetch.split(' ');
    const clock = new Date(seconds * 1000).toISOString().slice(11, 19);
    return `192.0.2.1 - - [01/Mar/2024:${clock} +0100] "GET ${path} HTTP/1.1" ${status} 9 "-" "${agent}"`;
  });
  const { times, titles, titleIndexes } = await readRequestLog(Buffer.from(lines.join('\n')));
  return Array.from(times, (time, at) => `${time} ${titles[titleIndexes[at]].name}`);
}

it.each([
  [
    'renditions in folders',
    [
      '0 /v/a/master.m3u8',
      '0 /v/a/720p/index.m3u8',
      '1 /v/a/720p/1.ts',
      '5 /v/a/fr/index.m3u8',
      '6 /v/a/fr/1.aac',
    ],
    ['0 v/a'],
  ],
  ['rows out of order', ['9 /a/2.m4s', '0 /a/init.mp4', '0 /a/x/index.m3u8', '0 /a/playlist.m3u8'], ['0 a']],
  [
    'videos that share a folder',
    ['0 /v/a.m3u8', '0 /v/a_720p.m3u8', '1 /v/a1.ts', '9 /v/b.m3u8', '10 /v/b1.ts'],
    ['0 v/a', '9 v/b'],
  ],
  ['two videos at once', ['0 /a/index.m3u8', '1 /b/index.m3u8', '2 /a/1.ts', '3 /b/1.ts'], ['0 a', '1 b']],
  ['two players at one address', ['0 /a/index.m3u8', '5 /a/index.m3u8 200 b', '6 /a/1.ts'], ['0 a', '5 a']],
  ['a live playlist that is reloaded', ['0 /a/index.m3u8', '6 /a/index.m3u8', '12 /a/index.m3u8'], ['0 a']],
  ['a pause', ['0 /a/index.m3u8', '1 /a/1.ts', '1200 /a/2.ts'], ['0 a']],
  ['a return', ['0 /a/index.m3u8', '1 /a/1.ts', '1200 /a/index.m3u8', '1201 /a/1.ts'], ['0 a', '1200 a']],
  ['a viewer who began before the log', ['0 /a/720p/8.ts', '6 /a/360p/9.ts'], ['0 a']],
  [
    'ranges of files',
    ['0 /my%20film.mp4 206', '30 /my%20film.mp4 206', '40 /ep1.mp4', '50 /ep2.mp4'],
    ['0 my film.mp4', '40 ep1.mp4', '50 ep2.mp4'],
  ],
  [
    'pages, images and failures',
    ['0 /a/index.m3u8', '1 /', '1 /login', '2 /a.png', '3 /b/index.m3u8 404'],
    ['0 a'],
  ],
  ['only pages', ['0 /watch?v=1', '1 /a.css', '2 /watch?v=2'], ['0 watch?v=1', '2 watch?v=2']],
])('counts the requests among %s', async (_, fetches, requests) => {
  expect(await requestsFrom(fetches)).toEqual(requests);
});

it.each(['Mar 14 2025 20:00:SS', 'Mar  4 2025 20:00:SS UTC', 'March 14, 2025 8:00:SS PM'])(
  'finds the clients of a log whose time is written as %s',
  async (stamp) => {
    const line = (seconds, client, file) =>
      `${stamp.replace('SS', seconds)} edge cache[7]: status=200 client=192.0.2.${client}:4${seconds}00 "GET /a/${file}"`;
    const lines = [
      line(10, 1, 'index.m3u8'),
      line(11, 1, '1.ts'),
      line(25, 2, 'index.m3u8'),
      line(26, 2, '1.ts'),
    ];
    const { times } = await readRequestLog(Buffer.from(lines.join('\n')));
    expect([...times]).toEqual([0, 15]);
  },
);
