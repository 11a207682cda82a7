import { conformanceChecks } from '@rondocast/conformance';
import { it } from 'vitest';
import {
  dynamicSkyscraper,
  gdb3,
  permutationPyramid,
  pyramid,
  selectiveCatching,
  skyscraper,
} from '../src/index.js';

const checks = [
  ...conformanceChecks(pyramid, { options: [{ channels: 1 }, { channels: 4, speed: 2.5 }, { speed: 1.5 }] }),
  ...conformanceChecks(permutationPyramid, {
    options: [{ channels: 1 }, { channels: 4, subchannels: 3, growth: 2.5 }, { subchannels: 1 }],
  }),
  ...conformanceChecks(selectiveCatching, {
    options: [{ channels: 1 }, { channels: 15 }, { channels: 9, width: 5 }, { scheme: 'patching' }],
  }),
  ...[skyscraper, dynamicSkyscraper, gdb3].flatMap((protocol) =>
    conformanceChecks(protocol, { options: [{ channels: 1 }, { channels: 9, width: 7 }] }),
  ),
];
for (const { name, run } of checks) it(name, run);
