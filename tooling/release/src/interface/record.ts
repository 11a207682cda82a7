/**
 * What programs can rely on. A key is an export, such as `@rondocast/core Heap`, or a command, such as
 * `rondo compare`. Its value holds the members of that export, or the flags of that command.
 */
export type Interface = ReadonlyMap<string, readonly string[]>;

const HEADER = `# Every export and flag that has been released. "npm run release:record" adds to it. Never remove anything.
# After an export: whether it is a (value) or a (type), its members, and with a dot in front its static members.
# After a command: its flags, with "=" where the flag takes a value.
`;

export function parseRecord(text: string): Interface {
  const lines = text.split(/\r?\n/).filter((line) => line && !line.startsWith('#'));
  return new Map(
    lines.map((line) => {
      const [, key, parts] = /^([^:]+):(.*)$/.exec(line) ?? [];
      if (!key) throw new Error(`This line of the record has no colon: ${line}`);
      return [key, parts.split(' ').filter(Boolean)];
    }),
  );
}

/** The text of a record that holds all that is in any of `interfaces`. */
export function formatRecord(...interfaces: Interface[]): string {
  const keys = new Set(interfaces.flatMap((one) => [...one.keys()]));
  const lines = [...keys].sort().map((key) => {
    const parts = new Set(interfaces.flatMap((one) => one.get(key) ?? []));
    return [`${key}:`, ...[...parts].sort()].join(' ');
  });
  return `${HEADER}${lines.join('\n')}\n`;
}

/** One sentence for each thing that `released` has and `current` lacks. */
export function breaks(released: Interface, current: Interface): string[] {
  return [...released].flatMap(([key, parts]) => {
    const kept = current.get(key);
    if (!kept) return [`${key} is gone`];
    return parts.filter((part) => !kept.includes(part)).map((part) => `${key} has lost ${part}`);
  });
}
