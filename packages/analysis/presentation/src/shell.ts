/** One word for a POSIX shell, in quotes if it needs them. */
export const quoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** A line that is safe to paste into a shell, whatever the names of files and titles. */
export const commandLine = (...words: readonly string[]): string => ['rondo', ...words.map(quoted)].join(' ');
