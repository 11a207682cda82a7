// The flags and variables that hold a gateway's tokens.
import { InputError } from '@rondocast/model';
import { Option } from 'commander';

export const playerTokenFlag = (description: string): Option =>
  new Option('--player-token <text>', description).env('RONDO_PLAYER_TOKEN');

/** The token for each of `count` servers: from the `--token` flags, or else from `RONDO_TOKEN_n` or `RONDO_TOKEN`. */
export function serverTokens(
  count: number,
  flags: readonly string[],
  env: NodeJS.ProcessEnv,
): (string | undefined)[] {
  // With one server, a later flag overrides an earlier one, as it does for every other flag.
  const given = count === 1 ? flags.slice(-1) : flags;
  if (given.length > 1 && given.length !== count) {
    throw new InputError(
      `--token is given ${given.length} times for ${count} servers. Give it once, or once for each, with "" for none`,
    );
  }
  return Array.from(
    { length: count },
    (_, index) => given.at(index) ?? given.at(0) ?? env[`RONDO_TOKEN_${index + 1}`] ?? env.RONDO_TOKEN,
  );
}
