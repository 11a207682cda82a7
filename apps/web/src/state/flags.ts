import type { SettingValues } from './settings.js';

/** The command-line flags for those of `names` that have a value. */
export const flagsOf = (values: SettingValues, names: readonly string[]): string[] =>
  names.flatMap((name) => (values[name] === undefined ? [] : [`--${name}`, values[name]]));

/** A file's name as an argument that cannot be taken for a flag. */
export const pathOf = (name: string): string => (name.startsWith('-') ? `./${name}` : name);
