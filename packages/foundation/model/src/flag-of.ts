import type { Option } from './options.js';

const PLACEHOLDERS = { count: 'n', number: 'number', duration: 'duration', bitRate: 'rate', text: 'text' };

/** How an option is written on a command line, such as `--delay-slots <n>`. */
export function flagOf(key: string, { kind, choices = [] }: Option): string {
  const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (kind === 'flag') return flag;
  return `${flag} <${[...choices, ...(kind === 'choice' ? [] : [PLACEHOLDERS[kind]])].join('|')}>`;
}
