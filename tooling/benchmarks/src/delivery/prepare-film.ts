// Prepares one film, then reads all of it as a sender would, and prints what each took.
import { openTitle } from '@rondocast/library';
import { cpuSeconds, peakMegabytes } from '../figure.js';

export interface Preparation {
  readonly processorSeconds: number;
  readonly clockSeconds: number;
  readonly megabytes: number;
  /** Bits of the title that are made in a second of processor time. */
  readonly bitsPerSecond: number;
}

const [film, cache] = process.argv.slice(2);
const began = performance.now();
const processorSeconds = await cpuSeconds(() => openTitle(film, { cache }), 1);
const [clockSeconds, megabytes] = [(performance.now() - began) / 1000, peakMegabytes()];

const title = await openTitle(film, { cache });
const reading = await cpuSeconds(async () => {
  for (const { offset, bytes } of title.layout.files) await title.read(offset, offset + bytes);
}, 1);
const bitsPerSecond = (8 * title.layout.bytes) / reading;
console.log(
  JSON.stringify({ processorSeconds, clockSeconds, megabytes, bitsPerSecond } satisfies Preparation),
);
