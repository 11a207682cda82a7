import { type Entry, readLimits, VALUES } from '@rondocast/settings';
import { type ListedTitle, type Listing, MOST_TITLES, TOO_MANY_TITLES } from './listing.js';

const LIMITS = ['wait', 'clientChannels', 'clientBuffer'] as const;
const KEYS = ['titles', 'length', 'bitrate', 'rate', 'requests', 'link', 'limits', ...LIMITS] as const;

/** A listing from JSON or YAML. A bare list is a list of titles. */
export function settingsListing(root: Entry): Listing {
  if (Array.isArray(root.value)) return { titles: readTitles(root), limits: {}, notices: [] };
  if (root.entries().some(([key, { value }]) => key === 'format' && /^rondo\./.test(String(value)))) {
    throw root.error('this file is a result of rondo, not a list of titles');
  }
  const fields = root.fields(KEYS, { log: 'requests', videos: 'titles' });
  if (fields.rate && fields.requests) throw fields.rate.error('give a rate or a request log, not both');
  return {
    titles: fields.titles && readTitles(fields.titles),
    length: fields.length?.read(VALUES.length),
    bitsPerSecond: fields.bitrate?.read(VALUES.bitRate),
    requestRate: fields.rate?.read(VALUES.aboveZero(VALUES.requestRate)),
    requests: fields.requests?.text(),
    link: fields.link?.read(VALUES.bitRate),
    limits: readLimits({ ...fields, ...fields.limits?.fields(LIMITS) }),
    notices: [],
  };
}

function readTitles(titles: Entry): ListedTitle[] {
  const counted = typeof titles.value === 'number';
  const count = counted ? titles.read(VALUES.aboveZero(VALUES.count)) : titles.list().length;
  if (count > MOST_TITLES) throw titles.error(TOO_MANY_TITLES);
  if (!counted) return titles.list().map(readTitle);
  const { location } = titles;
  return Array.from({ length: count }, (_, index) => ({ name: `title-${index + 1}`, location }));
}

function readTitle(entry: Entry): ListedTitle {
  if (!entry.isRecord) return { file: entry.text(), location: entry.location };
  const { name, file, length, bitrate, rate, popularity } = entry.fields(
    ['name', 'file', 'length', 'bitrate', 'rate', 'popularity'],
    { title: 'name', path: 'file', duration: 'length', views: 'popularity', weight: 'popularity' },
  );
  return {
    name: name?.text(),
    file: file?.text(),
    length: length?.read(VALUES.length),
    bitsPerSecond: bitrate?.read(VALUES.bitRate),
    requestRate: rate?.read(VALUES.requestRate),
    popularity: popularity?.read(VALUES.number),
    get location() {
      return entry.location;
    },
  };
}
