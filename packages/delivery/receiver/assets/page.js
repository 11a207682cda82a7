// Decides what the page shows: a title, the library, a form for the token, or why it is waiting.
/* global location, setTimeout, URLSearchParams, window */
import { $, byName, say, showLibrary } from './library.js';
import { get, watch } from './player.js';

const RETRY_MILLISECONDS = 2000;
const TOKEN_IN_PATH = /\/token\/[^/]+\/$/;

const pause = () => new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));

/** The token goes into the page's own address. Every other address is relative to that, and so carries it too. */
function askForToken() {
  const isWrong = TOKEN_IN_PATH.test(location.pathname);
  say(isWrong ? 'That token is not the right one.' : 'This gateway needs a token. Ask whoever runs it.');
  $('#sign-in').hidden = false;
  $('#token').focus();
  $('#sign-in').onsubmit = (event) => {
    event.preventDefault();
    const path = `${isWrong ? '../../' : ''}token/${encodeURIComponent($('#token').value.trim())}/`;
    location.assign(new URL(path + location.search, location.href));
  };
}

/** The gateway's list, as soon as one of its servers answers. */
async function listing() {
  for (; ; await pause()) {
    try {
      return await get('titles');
    } catch (error) {
      if (error.status !== 502 && error.status !== 503) throw error;
      say(error.status === 503 ? error.message : `Waiting for the server (${error.message}).`);
    }
  }
}

const query = new URLSearchParams(location.search);
let titles = [];
const show = () => showLibrary(titles, query.get('folder') ?? '');
// A page that comes back from the browser's history must show how far its titles have been watched since.
window.addEventListener('pageshow', ({ persisted }) => persisted && titles.length > 0 && $('#player').hidden && show());

try {
  // While a server is away the list is read again, so that its titles appear when it is back.
  for (let shown; ; await pause()) {
    const { titles: listed, problems = [] } = await listing();
    titles = listed.sort(byName);
    const isWhole = problems.length === 0;
    const isOnly = titles.length === 1 && isWhole && shown === undefined && !query.has('folder');
    const wanted = query.get('title') ?? (isOnly ? titles[0].name : null);
    const index = titles.findIndex(({ name }) => name === wanted);
    $('#problems').textContent = index >= 0 ? '' : problems.join(' ');
    if (index >= 0) {
      $('#titles').hidden = $('#resume').hidden = $('#search').hidden = $('footer').hidden = true;
      await watch(titles[index], titles[index + 1]);
    }
    // Drawing the same cards again would take the focus from someone who uses a keyboard or a remote control.
    if (shown !== JSON.stringify(titles)) show();
    else if (titles.length > 0 && /^Waiting/.test($('#state').textContent)) say('');
    shown = JSON.stringify(titles);
    if (wanted !== null) say(isWhole ? `There is no title "${wanted}".` : `Waiting for a server that has "${wanted}".`);
    if (isWhole) break;
  }
} catch (error) {
  if (error.status === 401) askForToken();
  else say(`Stopped: ${error.message}. Reload the page to try again.`);
}
