import { conformanceChecks } from '@rondocast/conformance';
import { constantRateVideo } from '@rondocast/model';
import { it } from 'vitest';
import { deadline } from '../src/index.js';

const video = constantRateVideo(600);
const settings = {
  'a cap and instant start': { video, limits: { wait: 0, maxChannels: 6 } },
  'a cap that is no whole number': { video, limits: { wait: 7, maxChannels: 3.4 } },
  'a link': { video, limits: { wait: 10, link: 18e6 } },
};

for (const { name, run } of conformanceChecks(deadline, { options: [{ pieceLength: 7 }], settings }))
  it(name, run);
