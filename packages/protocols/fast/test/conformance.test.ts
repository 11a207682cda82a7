import { conformanceChecks } from '@rondocast/conformance';
import { it } from 'vitest';
import { protocols } from '../src/index.js';

for (const protocol of protocols) {
  const own = 'segments' in protocol.options ? { segments: 21 } : { channels: 4, subchannels: 2 };
  const options = [{ channels: 1 }, { channels: 5 }, own];
  for (const { name, run } of conformanceChecks(protocol, { options })) it(name, run);
}
