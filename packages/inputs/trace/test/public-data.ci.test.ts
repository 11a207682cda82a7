import { readFile } from 'node:fs/promises';
import { publicData } from '@rondocast/testing';
import { RESAVED } from '@rondocast/testing/resave';
import { expect, it } from 'vitest';
import { describeVideo, readTrace } from '../src/index.js';
import { readTraceFile } from '../src/node/index.js';

const FILES = [
  ['traces/Verbose_ARDTalk.dat', 67498, 25, 1471090128],
  ['traces/Verbose_DieHardIII.dat', 89998, 25, 2510407936],
  ['traces/Verbose_FirstContact.dat', 89998, 25, 1184235160],
  ['traces/Verbose_Jurassic.dat', 89998, 25, 2758617016],
  ['traces/Verbose_Simpsons.dat', 30334, 25, 1580689136],
  ['traces/Verbose_SouthPark.dat', 30351, 25, 829777056],
  ['traces/Verbose_StarWarsIV.dat', 89998, 25, 990994960],
  ['traces/Verbose_silence.dat', 89998, 25, 2070924400],
  ['traces/Terse_Jurassic.dat', 89998, 25, 2758617016],
  ['traces/starWars4_verbose', 53997, 30, 596994016],
  ['traces/terminator2_verbose', 17998, 30, 17164678688],
  ['traces/mm2019-game.txt', 83411, 25, 6177519088],
  ['traces/mm2019-sports.txt', 74875, 25, 5561656768],
  ['traces/st_highway_cif.st', 2000, 30, 4585872],
  ['ffprobe/cockatoo.show_frames.csv', 280, 20, 5431232],
  ['ffprobe/cockatoo.show_packets.json', 280, 20, 5431232],
];

it.each(FILES)('reads %s with its published totals', async (path, frames, fps, totalBits) => {
  expect(describeVideo((await readTraceFile(publicData(path))).video)).toMatchObject({
    frames,
    fps,
    totalBits,
  });
});

it.each(FILES.filter(([path]) => path.startsWith('traces')))(
  'reads the start of %s however it is saved',
  async (path, _, fps) => {
    const text = (await readFile(publicData(path), 'utf8')).split('\n').slice(0, 500).join('\n');
    const { video } = await readTrace(Buffer.from(text));
    expect(video.frames.fps).toBe(fps);
    const european = text.replace(/\t+/g, ';').replaceAll('.', ',');
    for (const bytes of [...Object.values(RESAVED).map((resave) => resave(text)), Buffer.from(european)]) {
      expect((await readTrace(bytes)).video).toEqual(video);
    }
  },
);

it("reads each of Sabre's bit rates as JSON.parse does", async () => {
  const path = publicData('traces/sabre-bbb.json');
  const segments = JSON.parse(await readFile(path, 'utf8')).segment_sizes_bits;
  for (let rendition = 1; rendition <= 10; rendition++) {
    const { video } = await readTraceFile(path, { rendition });
    expect([video.length, ...video.frames.bits]).toEqual([
      199 * 3,
      ...segments.map((sizes) => sizes[rendition - 1]),
    ]);
  }
});
