import { useEffect, useState } from 'preact/hooks';

export type SettingValues = Readonly<Record<string, string | undefined>>;

/** All that the user has set, as typed. It lives in the URL's fragment, which is never sent to a server. */
export interface Settings {
  readonly view: string;
  readonly values: SettingValues;
  /** A value that is empty or undefined is removed. */
  readonly set: (changes: SettingValues) => void;
  readonly link: (view: string, changes?: SettingValues) => string;
}

function parse(hash: string): Pick<Settings, 'view' | 'values'> {
  const [view, ...query] = hash.replace(/^#\/?/, '').split('?');
  const entries = [...new URLSearchParams(query.join('?'))].filter(([, value]) => value !== '');
  return { view: view || 'compare', values: Object.fromEntries(entries) };
}

function format(view: string, values: SettingValues): string {
  const given = Object.entries(values).filter((entry): entry is [string, string] => Boolean(entry[1]));
  const query = String(new URLSearchParams(given)).replace(/%2F|%2C|%3A/g, decodeURIComponent);
  return `#${view}${query && `?${query}`}`;
}

/** Milliseconds for which the URL lags behind the settings. Browsers limit how often a page may rewrite it. */
const URL_DELAY = 150;

export function useSettings(): Settings {
  const [{ view, values }, setState] = useState(() => parse(location.hash));
  useEffect(() => {
    const follow = (): void => setState(parse(location.hash));
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  const hash = format(view, values);
  useEffect(() => {
    const before = location.hash;
    const timer = setTimeout(
      () => location.hash === before && history.replaceState(null, '', hash),
      URL_DELAY,
    );
    return () => clearTimeout(timer);
  }, [hash]);
  return {
    view,
    values,
    set: (changes) => setState((old) => parse(format(old.view, { ...old.values, ...changes }))),
    link: (to, changes) => format(to, { ...values, ...changes }),
  };
}
