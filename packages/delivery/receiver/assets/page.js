/* global location, URLSearchParams, window */
import { byName, say, showLibrary } from './library.js';
import { get, watch } from './player.js';

try {
  const titles = (await get('titles')).titles.sort(byName);
  const query = new URLSearchParams(location.search);
  const wanted = query.get('title') ?? (titles.length === 1 && !query.has('folder') ? titles[0].name : null);
  const index = titles.findIndex(({ name }) => name === wanted);
  if (index >= 0) await watch(titles[index], titles[index + 1]);
  const show = () => showLibrary(titles, query.get('folder') ?? '');
  // A page that comes back from the browser's history must show how far its titles have been watched since.
  window.addEventListener('pageshow', ({ persisted }) => persisted && show());
  show();
  if (wanted !== null) say(`There is no title "${wanted}".`);
} catch (error) {
  say(`Stopped: ${error.message}. Reload the page to try again.`);
}
