import { InputError, type Protocol } from '@rondocast/model';

function isProtocol(value: unknown): value is Protocol {
  const { name, summary, options, design } = (value ?? {}) as Record<string, unknown>;
  const hasOptions = typeof options === 'object' && options !== null;
  return (
    typeof name === 'string' && typeof summary === 'string' && hasOptions && typeof design === 'function'
  );
}

/**
 * `known` with the protocols of a loaded module added. The module exports a list called `protocols`, as the
 * built-in packages do, or one protocol as its default. `file` names it in errors.
 */
export function withPlugin(
  known: readonly Protocol[],
  exports: Record<string, unknown>,
  file: string,
): Protocol[] {
  const all = [...known];
  for (const offered of [exports.protocols ?? exports.default].flat()) {
    if (!isProtocol(offered)) {
      const shape = 'each with a name, a summary, options and a design function';
      throw new InputError(`a plugin must export "protocols", a list of protocols, ${shape}`, { file });
    }
    if (all.some(({ name }) => name === offered.name)) {
      throw new InputError(`there is already a protocol called "${offered.name}"`, { file });
    }
    all.push(offered);
  }
  return all;
}
