// Plays one title, from where this browser left it.
/* global fetch, Hls, location, setTimeout */
import { $, folderOf, leafOf, linkTo, posterOf, recall, remember, say, showPlace } from './library.js';
import { addMenus, firstSound, lacking } from './menus.js';

/** Less than this at either end of a title is not worth coming back to. */
const EDGE = { seconds: 30, share: 0.05 };

const video = $('video');
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

export async function get(path) {
  const response = await fetch(path);
  if (!response.ok) throw Object.assign(new Error(await response.text()), { status: response.status });
  return response.json();
}

function sayUnplayable(codecs) {
  const what = codecs.length > 0 ? codecs.join(' or ') : 'the codec of this title';
  say(`This browser cannot play ${what}. VLC can: open the address below in it.`);
  $('#elsewhere').open = true;
}

/** The codecs that keep a film from playing. Those of a title that came as HLS are for hls.js to judge. */
function obstacles({ tracks }) {
  const sounds = tracks.filter(({ type }) => type === 'audio').map((track) => lacking(track.codecs));
  const isSilenced = sounds.every(({ length }) => length > 0);
  return [...new Set([...lacking(tracks[0].codecs), ...(isSilenced ? sounds.flat() : [])])];
}

function keepPosition({ name }) {
  video.addEventListener('timeupdate', () => {
    const { currentTime: at, duration } = video;
    if (!Number.isFinite(duration) || video.readyState < video.HAVE_CURRENT_DATA) return;
    const edge = Math.min(EDGE.seconds, EDGE.share * duration);
    remember(`position:${name}`, at > edge && at < duration - edge ? { at, when: Date.now() } : undefined);
  });
}

/** The gateway holds back a player that is ahead. hls.js would take that wait for a slow link, and stay on a low variant. */
class SegmentLoader extends Hls.DefaultConfig.loader {
  load(context, config, callbacks) {
    const onSuccess = (response, stats, ...rest) => {
      stats.loading.start = stats.loading.first;
      callbacks.onSuccess(response, stats, ...rest);
    };
    super.load(context, config, { ...callbacks, onSuccess });
  }
}

function attach(playlist, title, contents) {
  const missing = obstacles(contents);
  if (missing.length > 0) return sayUnplayable(missing);
  const resumeAt = title.live ? undefined : recall(`position:${title.name}`)?.at;
  if (Hls.isSupported()) {
    // The gateway holds a request until its segment is whole, which may take longer than hls.js would wait.
    const patient = { maxTimeToFirstByteMs: 120_000, maxLoadTimeMs: 180_000 };
    const [sound, lang] = [firstSound(contents.tracks), recall('subtitles')];
    const hls = new Hls({
      fragLoadPolicy: { default: { ...Hls.DefaultConfig.fragLoadPolicy.default, ...patient } },
      fLoader: SegmentLoader,
      startPosition: resumeAt ?? (title.live ? 0 : -1),
      audioPreference: sound?.name ? { name: sound.name } : undefined,
      subtitlePreference: lang ? { lang, forced: false } : undefined,
    });
    hls.on(Hls.Events.ERROR, (_, { fatal, details, mimeType }) => {
      if (!fatal) return;
      if (/codec/i.test(details)) sayUnplayable(lacking(/codecs="?([^"]*)/.exec(mimeType ?? '')?.[1] ?? contents.codecs));
      else say(`The player failed: ${details}.`);
    });
    addMenus(hls, contents.tracks);
    hls.loadSource(playlist);
    hls.attachMedia(video);
  } else {
    // The browser's own player has menus of its own.
    video.src = resumeAt ? `${playlist}#t=${resumeAt}` : playlist;
  }
  if (!title.live) keepPosition(title);
  $('#restart').hidden = !resumeAt;
  $('#restart').onclick = () => {
    video.currentTime = 0;
    $('#restart').hidden = true;
  };
  // A browser may start a page's video only if it is silent.
  video.play().catch(() => Object.assign(video, { muted: true }).play().catch(() => undefined));
}

/** `next` is the title that follows it in the list. */
export async function watch(title, next) {
  const folder = new URL(`${encodeURIComponent(title.name)}/`, location.href);
  showPlace(title.name);
  if (title.poster) video.poster = posterOf(title);
  if (next && folderOf(title.name) && folderOf(next.name) === folderOf(title.name)) {
    Object.assign($('#next'), { hidden: false, textContent: `Next: ${leafOf(next.name)}`, href: linkTo({ title: next.name }) });
  }
  $('#address').textContent = `${folder}index.m3u8`;
  $('#player').hidden = $('#elsewhere').hidden = false;
  say('Getting ready.');
  const contents = await get(`${folder}status.json?retry`);
  for (let status = contents, started = false; ; status = await get(`${folder}status.json`)) {
    const { startsIn, notice, fault, ...counts } = status;
    if (fault) throw new Error(fault);
    $('#figures').textContent =
      `Holds ${megabytes(counts.heldBytes)} of ${megabytes(counts.bytes)}: ${megabytes(counts.multicastBytes)} ` +
      `by multicast, ${megabytes(counts.repairBytes)} by HTTP. Stalls: ${counts.stalls}.`;
    if (!started && startsIn === null) say(notice ?? 'Waiting for the server.');
    else if (!started && startsIn > 0) say(`Starts in ${Math.ceil(startsIn)} s.`);
    else if (!started) {
      started = true;
      say('');
      attach(`${folder}index.m3u8`, title, contents);
    }
    await new Promise((resolve) => setTimeout(resolve, started ? 1000 : 250));
  }
}
