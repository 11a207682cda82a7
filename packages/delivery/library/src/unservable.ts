import { join, parse, resolve } from 'node:path';
import { InputError, UnfitError } from '@rondocast/model';
import { fileError } from '@rondocast/model/node';
import { messageOf, type Unserved } from '@rondocast/wire';
import { readable, shellWord } from './paths.js';

const PICTURE = '-c:v libx264 -crf 20 -pix_fmt yuv420p -force_key_frames "expr:gte(t,n_forced*2)"';
const CONVERSIONS = {
  picture: ['Re-encode it', `-map 0:V:0? -map 0:a? ${PICTURE} -c:a aac`, 'mp4'],
  sound: ['Re-encode its sound', '-map 0:V:0? -map 0:a -c:v copy -c:a aac', 'mp4'],
  container: [
    'Copy it again from its source, or save what can be read',
    '-map 0:V:0? -map 0:a? -c copy',
    'mkv',
  ],
} as const;

/** A sentence with the ffmpeg command that makes a copy of `path` that can be served. */
export function conversion(path: string, what: keyof typeof CONVERSIONS): string {
  const [advice, flags, extension] = CONVERSIONS[what];
  const { dir, name } = parse(resolve(path));
  const output = join(dir, `${readable(name)} (converted).${extension}`);
  const words = flags.replace(/\S+\?/g, "'$&'");
  return `${advice}: ffmpeg -i ${shellWord(resolve(path))} ${words} ${shellWord(output)}`;
}

/** An `InputError` for a file that cannot be served as it is, with the remedy. */
export class UnservableError extends InputError {
  readonly fault: Omit<Unserved, 'path'>;

  constructor(path: string, cause: string, remedy: string) {
    super(cause, { file: readable(path) });
    // Gateways are told the `reason`. The remedy names paths on the server, so it goes only into the message.
    this.message += `. ${remedy}`;
    this.fault = { cause, remedy };
  }
}

/** What to tell the user when `path` has failed with `error`. */
export function unservedBy(path: string, error: unknown): Unserved {
  const shown = readable(path);
  if (error instanceof UnservableError) return { path: shown, ...error.fault };
  const cause = readable(messageOf(error)).replace(`${shown}: `, '');
  if (error instanceof UnfitError)
    return {
      path: shown,
      cause,
      remedy: 'Allow more of the link or a longer wait, or choose another protocol.',
    };
  const known = fileError(error, shown);
  const remedy =
    known instanceof InputError && known.code === 'permission-denied'
      ? "Let the server's user read it."
      : 'Mend that, or copy the title again from its source.';
  return { path: shown, cause, remedy };
}
