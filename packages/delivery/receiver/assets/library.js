// The titles as folders and cards, and what this browser remembers of them.
/* global document, localStorage, URLSearchParams */
const MOST_RESUMED = 12;

export const $ = (selector) => document.querySelector(selector);
export const say = (text) => ($('#state').textContent = text);
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

export const leafOf = (name) => name.slice(name.lastIndexOf('/') + 1);
export const folderOf = (name) => name.slice(0, Math.max(0, name.lastIndexOf('/')));
export const linkTo = (place) => `?${new URLSearchParams(place)}`;
export const posterOf = ({ name }) => `${encodeURIComponent(name)}/poster`;
export const byName = (a, b) => a.name.localeCompare(b.name, undefined, { numeric: true });

const byLeaf = (a, b) => byName(...[a, b].map(({ name, label }) => ({ name: label ?? leafOf(name) })));

/** Storage may be switched off or full, and the page works without it. */
export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`rondo:${key}`)) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key, value) {
  try {
    if (value === undefined) localStorage.removeItem(`rondo:${key}`);
    else localStorage.setItem(`rondo:${key}`, JSON.stringify(value));
  } catch {
    // See above.
  }
}

function spoken(seconds) {
  const minutes = Math.round(seconds / 60);
  if (seconds < 60) return `${Math.round(seconds)} s`;
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function card({ label, note, href, pictured, share }) {
  const cover = element('span', { className: 'cover' });
  const words = label.match(/[\p{L}\p{N}]+/gu) ?? [];
  cover.dataset.letters = words.slice(0, 2).map((word) => [...word][0].toUpperCase()).join('');
  cover.style.setProperty('--hue', [...label].reduce((sum, letter) => (31 * sum + letter.codePointAt(0)) % 360, 0));
  if (pictured) {
    const image = element('img', { loading: 'lazy', alt: '', src: posterOf(pictured) });
    image.onerror = () => image.remove();
    cover.append(image);
  }
  if (share) cover.append(element('progress', { value: share }));
  const item = element('li');
  item.appendChild(element('a', { href })).append(cover, label, element('small', { textContent: note }));
  return item;
}

function titleCard(title, withFolder) {
  const { name, length, live, poster } = title;
  const at = recall(`position:${name}`)?.at;
  const time = live ? 'Live' : length > 0 && (at ? `${spoken(length - at)} left` : spoken(length));
  const note = [withFolder && folderOf(name).replaceAll('/', ' › '), time].filter(Boolean).join(' · ');
  return card({ label: title.label ?? leafOf(name), note, href: linkTo({ title: name }), pictured: poster && title, share: length && at / length });
}

/** A folder with one title in it, as films are often kept, is shown as that title. */
function cardsIn(folder, titles) {
  const prefix = folder && `${folder}/`;
  const [folders, own] = [new Map(), []];
  for (const title of titles.filter(({ name }) => name.startsWith(prefix))) {
    const [first, ...deeper] = title.name.slice(prefix.length).split('/');
    if (deeper.length === 0) own.push(title);
    else folders.set(first, [...(folders.get(first) ?? []), title]);
  }
  const cards = [...folders].flatMap(([label, inside]) => {
    if (inside.length === 1 && folderOf(inside[0].name) === prefix + label) {
      // The folder's name is usually the tidier, unless it is a season or a disc.
      own.push({ ...inside[0], label: /^(season|series|dis[ck]|s)\s*\d/i.test(label) ? undefined : label });
      return [];
    }
    const note = inside.length === 1 ? '1 title' : `${inside.length} titles`;
    const item = card({ label, note, href: linkTo({ folder: prefix + label }), pictured: inside.find(({ poster }) => poster) });
    return Object.assign(item, { className: 'folder' });
  });
  return [...cards, ...own.sort(byLeaf).map((title) => titleCard(title, false))];
}

/** Shows `name` as the heading, under links to the folders above it. */
export function showPlace(name) {
  const steps = name.split('/');
  document.title = $('h1').textContent = steps.at(-1);
  const above = steps.map((_, depth) => {
    const folder = steps.slice(0, depth).join('/');
    return element('a', { textContent: leafOf(folder) || 'Library', href: linkTo({ folder }) });
  });
  $('#trail').replaceChildren(...above);
}

const plain = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

export function showLibrary(titles, folder) {
  if (folder) showPlace(folder);
  const draw = () => {
    const words = plain($('#search').value).split(/\s+/).filter(Boolean);
    const matches = titles.filter(({ name }) => words.every((word) => plain(name).includes(word)));
    const cards = words.length > 0 ? matches.map((title) => titleCard(title, true)) : cardsIn(folder, titles);
    $('#titles').replaceChildren(...cards);
    const when = ({ name }) => recall(`position:${name}`)?.when;
    const begun = folder || words.length > 0 ? [] : titles.filter(when).sort((a, b) => when(b) - when(a));
    $('#resume').hidden = begun.length === 0;
    $('#resume ul').replaceChildren(...begun.slice(0, MOST_RESUMED).map((title) => titleCard(title, true)));
    if (titles.length === 0) say('The server has no titles.');
    else say(cards.length > 0 ? '' : words.length > 0 ? 'No title matches.' : 'This folder has no titles.');
  };
  $('#search').oninput = draw;
  $('#search').hidden = $('footer').hidden = false;
  draw();
}
