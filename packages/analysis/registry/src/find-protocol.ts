import { InputError, type Protocol } from '@rondocast/model';
import { protocols } from './built-in.js';

/** The protocol called `name`, in any letter case. Throws an `InputError` that lists the names there are. */
export function findProtocol(name: string, among: readonly Protocol[] = protocols): Protocol {
  const found = among.find((protocol) => protocol.name === name.toLowerCase());
  if (found) return found;
  const names = among.map((protocol) => protocol.name).join(', ');
  throw new InputError(`there is no protocol "${name}". Choose from: ${names}`);
}
