/* global document, fetch, Hls, location, setTimeout, URLSearchParams */
const $ = (selector) => document.querySelector(selector);
const video = $('video');
const say = (text) => ($('#state').textContent = text);
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
const clock = (seconds) => new Date(Math.round(seconds) * 1000).toISOString().slice(seconds < 3600 ? 14 : 11, 19);

async function get(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

function attach(playlist, live) {
  if (Hls.isSupported()) {
    // The gateway holds a request until its segment is whole, which may take longer than hls.js would wait.
    const patient = { maxTimeToFirstByteMs: 120_000, maxLoadTimeMs: 180_000 };
    const fragLoadPolicy = { default: { ...Hls.DefaultConfig.fragLoadPolicy.default, ...patient } };
    const hls = new Hls({ fragLoadPolicy, startPosition: live ? 0 : -1 });
    hls.on(Hls.Events.ERROR, (_, { fatal, details }) => fatal && say(`The player failed: ${details}.`));
    hls.loadSource(playlist);
    hls.attachMedia(video);
  } else {
    video.src = playlist;
  }
  // A browser may start a page's video only if it is silent.
  video.play().catch(() => Object.assign(video, { muted: true }).play().catch(() => undefined));
}

async function watch({ name, live }) {
  const folder = new URL(`${encodeURIComponent(name)}/`, location.href);
  document.title = $('h1').textContent = name;
  $('#address').textContent = `${folder}index.m3u8`;
  $('#player').hidden = false;
  for (let query = '?retry', started = false; ; query = '') {
    const { startsIn, notice, fault, ...counts } = await get(`${folder}status.json${query}`);
    if (fault) throw new Error(fault);
    $('#figures').textContent =
      `Holds ${megabytes(counts.heldBytes)} of ${megabytes(counts.bytes)}: ${megabytes(counts.multicastBytes)} ` +
      `by multicast, ${megabytes(counts.repairBytes)} by repair. Stalls: ${counts.stalls}.`;
    if (startsIn === null) say(notice ?? 'Waiting for the server.');
    else if (startsIn > 0) say(`Starts in ${Math.ceil(startsIn)} s.`);
    else if (!started) {
      started = true;
      say('');
      attach(`${folder}index.m3u8`, live);
    }
    await new Promise((resolve) => setTimeout(resolve, started ? 1000 : 250));
  }
}

try {
  const { titles } = await get('titles');
  const wanted = new URLSearchParams(location.search).get('title');
  const chosen = wanted === null && titles.length === 1 ? titles[0] : titles.find(({ name }) => name === wanted);
  for (const title of titles) {
    const link = Object.assign(document.createElement('a'), { textContent: title.name });
    link.href = `?${new URLSearchParams({ title: title.name })}`;
    if (title === chosen) link.ariaCurrent = 'true';
    const note = title.live ? ' (live)' : title.length > 0 ? ` (${clock(title.length)})` : '';
    $('#titles').appendChild(document.createElement('li')).append(link, note);
  }
  if (chosen) await watch(chosen);
  else if (wanted !== null) say(`There is no title "${wanted}".`);
  else say(titles.length > 0 ? 'Choose a title.' : 'The server has no titles.');
} catch (error) {
  say(`Stopped: ${error.message}. Reload the page to try again.`);
}
