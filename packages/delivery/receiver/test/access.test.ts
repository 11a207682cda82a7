import { expect, test } from 'vitest';
import { front } from './support/front.js';
import { inScene, SERVER } from './support/scene.js';

const TOKEN = 'p/a+s%s?#=';
const BASE = `token/${encodeURIComponent(TOKEN)}`;
const bearer = (token: string) => ({ headers: { Authorization: `Bearer ${token}` } });

test('with a player token, only the page and health are open', () =>
  inScene(async (scene) => {
    await scene.film('film', 1);
    await scene.serveByDeadline();
    const { get, gateway } = await front(scene, SERVER, { playerToken: TOKEN });
    await gateway.ready();
    const files = ['index.m3u8', 'segment-000000.ts', 'status.json', 'poster', 'key-0.key'];
    const paths = ['titles', 'playlist.m3u', 'status', 'token/wrong', ...files.map((file) => `film/${file}`)];
    for (const path of paths) {
      const tries = [get(path), get(path, bearer('p')), get(`token/p/${path}`), get(`token/%zz/${path}`)];
      expect([path, ...(await Promise.all(tries)).map(({ status }) => status)]).toEqual([
        path,
        401,
        401,
        401,
        401,
      ]);
    }
    expect(gateway.summaries()).toEqual([]);
    for (const path of ['/', 'page.js', 'health', `${BASE}/`, `${BASE}/page.css`])
      expect([path, (await get(path)).status]).toEqual([path, 200]);
    expect((await get(`${BASE}?title=film`)).headers.get('Location')).toBe(
      `./${encodeURIComponent(TOKEN)}/?title=film`,
    );
  }));

test('the token works in an address and as a bearer, the list of titles carries it, and the log does not', () =>
  inScene(async (scene) => {
    const films = { film: await scene.film('film', 2), token: await scene.film('token', 2) };
    await scene.serveByDeadline({}, ['film', 'token']);
    const { get, hashes } = await front(scene, SERVER, { playerToken: TOKEN });
    const list = await (await get('playlist.m3u', bearer(TOKEN))).text();
    expect(await (await get(`${BASE}/playlist.m3u`)).text()).toBe(list);
    const [film, token] = list.match(/^http.*/gm) ?? [''];
    expect({ film: await hashes(film), token: await hashes(token) }).toEqual(films);
    expect(await hashes('token/index.m3u8', bearer(TOKEN))).toEqual(films.token);
    expect(JSON.stringify(scene.logs)).not.toMatch(/p(\/|%2F)a/);
  }));

test.each(['', 'two words', '..', 'é'])('"%s" is refused as a player token', (playerToken) =>
  inScene((scene) =>
    expect(front(scene, SERVER, { playerToken })).rejects.toThrow('the player token must be'),
  ),
);

test('pages from the allowed origins may send a range and a token, and may read a refusal', () =>
  inScene(async (scene) => {
    const allowOrigins = ['HTTPS://TV.example.org:443/', 'http://[fd00::8]:8080'];
    const { get } = await front(scene, SERVER, { allowOrigins, playerToken: 'pass' });
    const allowed = async (Origin: string) =>
      (await get('titles', { headers: { Origin } })).headers.get('Access-Control-Allow-Origin');
    for (const origin of ['https://tv.example.org', 'http://[fd00::8]:8080', 'http://localhost:5173'])
      expect(await allowed(origin)).toBe(origin);
    for (const origin of ['http://tv.example.org', 'https://tv.example.org.example.com', 'null'])
      expect(await allowed(origin)).toBeNull();
    const headers = {
      Origin: 'https://tv.example.org',
      'Access-Control-Request-Method': 'GET',
      'Access-Control-Request-Headers': 'authorization,range',
    };
    const preflight = await get('film/segment-000000.ts', { method: 'OPTIONS', headers });
    expect([preflight.status, Object.fromEntries(preflight.headers)]).toMatchObject([
      204,
      {
        'access-control-allow-origin': headers.Origin,
        'access-control-allow-headers': 'authorization,range',
      },
    ]);
    const refusal = await get('token/pass/titles', { headers });
    expect([refusal.status, refusal.headers.get('Access-Control-Expose-Headers')]).toEqual([
      503,
      'Retry-After',
    ]);
  }));

test.each([
  '*',
  'tv.example.org',
  'https://*.example.org',
  'https://example.org/tv',
  'ftp://a',
  'http://a@b',
  '',
])('"%s" is refused as an origin', (origin) =>
  inScene((scene) =>
    expect(front(scene, SERVER, { allowOrigins: [origin] })).rejects.toThrow(`"${origin}" must be an origin`),
  ),
);
