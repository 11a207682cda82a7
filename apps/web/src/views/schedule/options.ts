import type { SettingValues } from '../../state/settings.js';
import type { ProtocolForm } from '../../work/schedule-jobs.js';

/** The prefix that marks a protocol's options in the URL. */
export const OPTION_PREFIX = 'o.';

/** `delaySlots` becomes `delay-slots`, or `delay slots`. */
export const splitWords = (key: string, gap: string): string =>
  key.replace(/[A-Z]/g, (letter) => gap + letter.toLowerCase());

export function optionsIn(values: SettingValues): Record<string, string> {
  const own = Object.entries(values).filter(([key]) => key.startsWith(OPTION_PREFIX));
  return Object.fromEntries(own.map(([key, value = '']) => [key.slice(OPTION_PREFIX.length), value]));
}

/** The changes that choose `protocol` and drop what was set for the one before. */
export function switchProtocol(values: SettingValues, protocol: string): SettingValues {
  const dropped = Object.keys(optionsIn(values)).map((key) => [OPTION_PREFIX + key, undefined] as const);
  return { ...Object.fromEntries(dropped), protocol, zoom: undefined };
}

export function optionFlags(options: Readonly<Record<string, string>>, form?: ProtocolForm): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    const flag = `--${splitWords(key, '-')}`;
    if (form?.options.find((option) => option.key === key)?.kind !== 'flag') return [flag, value];
    return value === 'false' ? [] : [flag];
  });
}
