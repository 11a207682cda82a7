import { InputError, type Protocol } from '@rondocast/model';
import { nearestName } from '@rondocast/text';
import { protocols } from './built-in.js';

/** The protocol called `name`, in any letter case. Throws an `InputError` that suggests a name, or lists them all. */
export function findProtocol(name: string, among: readonly Protocol[] = protocols): Protocol {
  const found = among.find((protocol) => protocol.name === name.toLowerCase());
  if (found) return found;
  const names = among.map((protocol) => protocol.name);
  const nearest = nearestName(name, names);
  const help = nearest ? `Did you mean ${nearest}?` : `Choose from: ${names.join(', ')}`;
  throw new InputError(`there is no protocol "${name}". ${help}`);
}
