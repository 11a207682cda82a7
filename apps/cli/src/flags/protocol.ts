import { flagOf, type Protocol } from '@rondocast/model';
import { withInstantStart } from '@rondocast/protocol-swab';
import { findProtocol } from '@rondocast/registry';
import { type Command, Option } from 'commander';
import type { Context } from '../context.js';
import { flagValue } from './values.js';

/** The arguments that may be the protocol's name, found before parsing because its flags must be known by then. */
function candidateNames(command: Command, args: readonly string[]): string[] {
  const takesValue = (flag: string): boolean =>
    command.options.some(({ long, required }) => long === flag && required);
  if (!takesValue('--protocol')) return args.slice(1).filter((_, before) => !takesValue(args[before]));
  const given = args.flatMap((arg, index) =>
    args[index - 1] === '--protocol' ? [arg] : (/^--protocol=(.*)/.exec(arg)?.slice(1) ?? []),
  );
  const name = given.at(-1) ?? (command.getOptionValue('protocol') as string | undefined);
  return name === undefined ? [] : [name];
}

/**
 * Adds the flags of the protocol that the user named: by `--protocol` if the command has that flag, and
 * otherwise as its first argument. Call it after adding the command's other flags.
 */
export function addProtocolFlags(command: Command, context: Context): Command {
  const names = context.args.includes(command.name()) ? candidateNames(command, context.args) : [];
  const protocol = names
    .map((name) => context.protocols.find((known) => known.name === name.toLowerCase()))
    .find(Boolean);
  if (!protocol) {
    // If a protocol's name is mistyped, its flags are unknown too. They are let through, so that the error is the name.
    const named = names.length > 0;
    const hint = `\nA protocol has flags of its own. Name one with --help to see them; "rondo protocols" lists the names.`;
    return command.allowUnknownOption(named).allowExcessArguments(named).addHelpText('after', hint);
  }
  command.optionsGroup(`Options of ${protocol.name}:`);
  const canWrap = !protocol.live && !protocol.changesPlaySpeed;
  if (canWrap)
    command.option(
      '--instant-start',
      'for a broadcast: send its first two segments on demand, so that nobody waits',
    );
  const { options } =
    canWrap && context.args.includes('--instant-start') ? withInstantStart(protocol) : protocol;
  for (const [key, option] of Object.entries(options)) {
    const flag = new Option(flagOf(key, option), option.description);
    if (option.kind !== 'flag') flag.argParser(flagValue((text) => option.parse(text)));
    if (!command.options.some(({ long }) => long === flag.long)) command.addOption(flag);
  }
  return command;
}

/** The protocol called `name`, and those of the parsed `flags` that are its options. */
export function chooseProtocol(
  name: string,
  flags: object,
  context: Context,
): { protocol: Protocol; options: Record<string, unknown> } {
  const named = findProtocol(name, context.protocols);
  const protocol = 'instantStart' in flags ? withInstantStart(named) : named;
  const own = Object.entries(flags).filter(([key]) => Object.hasOwn(protocol.options, key));
  return { protocol, options: Object.fromEntries(own) };
}
