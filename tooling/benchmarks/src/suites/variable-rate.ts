import { fitEnvelope, Link } from '@rondocast/admission';
import { createPlan, firstFrames, type Video } from '@rondocast/model';
import { llbe } from '@rondocast/protocol-llbe';
import { taf } from '@rondocast/protocol-taf';
import { syntheticFilm } from '@rondocast/trace';
import { zipfDemand } from '@rondocast/workload';
import { cpuSeconds, type Figure, peakMegabytes } from '../figure.js';

const STEPS = 100;
const WAIT = 16.5;
const FILM_FRAMES = 90_000;
/**
 * The textbook programs are too slow for a whole film. They run on this many frames, and their time is scaled
 * quadratically.
 */
const SHORT_FRAMES = 3000;

const sizesOf = (video: Video): Float64Array => video.frames?.bits ?? new Float64Array();

/** The quadratic program with a running maximum, written out so that no call slows the baseline. */
function textbookWaste(video: Video): number {
  const bits = sizesOf(video);
  const area = new Float64Array(bits.length + 1).fill(Infinity, 1);
  for (let step = 0; step < STEPS; step++) {
    for (let end = bits.length; end > 0; end--) {
      let least = area[end];
      for (let start = end - 1, peak = 0; start >= 0; start--) {
        if (bits[start] > peak) peak = bits[start];
        const total = area[start] + peak * (end - start);
        if (total < least) least = total;
      }
      area[end] = least;
    }
  }
  return area[bits.length] - video.bitsPerSecond * video.length;
}

/** The thesis's Figure 4.3. */
function textbookRate({ frames }: Video): number {
  if (!frames) return NaN;
  const { cumulativeBits: before, fps } = frames;
  const due = before.map((_, frame) => WAIT + frame / fps);
  const rate = new Float64Array(before.length).fill(Infinity, 1);
  for (let step = 0; step < STEPS; step++) {
    for (let end = before.length - 1; end > 0; end--) {
      let least = rate[end];
      for (let start = 0; start < end; start++) {
        const total = rate[start] + (before[end] - before[start]) / due[start];
        if (total < least) least = total;
      }
      rate[end] = least;
    }
  }
  return rate[before.length - 1];
}

const fastWaste = (video: Video): number => fitEnvelope(video, { steps: STEPS }).wasteBits;

const fastRate = (video: Video): number =>
  Number(
    createPlan(llbe, { video, limits: { wait: WAIT }, options: { channels: STEPS } }).describe?.()
      .bitsPerSecond,
  );

async function speedUp(
  film: Video,
  fast: (video: Video) => number,
  textbook: (video: Video) => number,
): Promise<number> {
  const short = firstFrames(film, SHORT_FRAMES);
  let expected = NaN;
  const baseline = await cpuSeconds(() => (expected = textbook(short)), 2);
  if (!(Math.abs(fast(short) / expected - 1) < 1e-9))
    throw new Error('a solver disagrees with its textbook program');
  return (baseline * (FILM_FRAMES / SHORT_FRAMES) ** 2) / (await cpuSeconds(() => fast(film)));
}

/** Milliseconds for each request of two busy hours on the thesis's link. None is batched, so each is a search. */
async function admissionTime(titles: readonly Video[]): Promise<number> {
  const envelopes = titles.map((video) => fitEnvelope(video, { steps: 1000, method: 'greedy' }));
  const arrivals = [...zipfDemand({ titles: titles.length, rate: 1 / 10, duration: 7200 }).arrivals];
  const seconds = await cpuSeconds(() => {
    const link = new Link(envelopes, { bitsPerSecond: 155e6, wait: 2000 / 25, batching: false });
    for (const { title, time } of arrivals) link.admit(title, time);
  }, 1);
  return (1000 * seconds) / arrivals.length;
}

export async function run(): Promise<Figure[]> {
  const film = syntheticFilm({ frames: FILM_FRAMES });
  const titles = Array.from({ length: 9 }, (_, seed) =>
    syntheticFilm({ frames: 40_000, bitsPerSecond: 6e5, seed }),
  );
  const planTaf = (plain: boolean) => () =>
    createPlan(taf, { video: titles[0], limits: { wait: WAIT }, options: { channels: 7, plain } });
  const figures: Figure[] = [
    {
      name: 'Exact envelope against the quadratic program, 90,000 frames, 100 steps',
      value: await speedUp(film, fastWaste, textbookWaste),
      unit: '×',
      target: { atLeast: 100 },
    },
    {
      name: 'LLBE against the quadratic program, 90,000 frames, 100 channels',
      value: await speedUp(film, fastRate, textbookRate),
      unit: '×',
      target: { atLeast: 300 },
    },
    {
      name: "TAF's plain search, 7 channels, 40,000 frames",
      value: await cpuSeconds(planTaf(true)),
      unit: 's',
      target: { atMost: 1 },
    },
    { name: 'The same with unit and phases', value: await cpuSeconds(planTaf(false), 1), unit: 's' },
    {
      name: 'One admission, 1,000 steps, a wait of 2,000 frames',
      value: await admissionTime(titles),
      unit: 'ms',
      target: { atMost: 10 },
    },
  ];
  const long = syntheticFilm({ frames: 1_800_000 });
  return [
    ...figures,
    {
      name: 'Exact envelope, 1.8 million frames, 100 steps',
      value: await cpuSeconds(() => fastWaste(long), 1),
      unit: 's',
    },
    {
      name: 'LLBE, 1.8 million frames, 100 channels',
      value: await cpuSeconds(() => fastRate(long), 1),
      unit: 's',
    },
    { name: 'Peak memory for both', value: peakMegabytes(), unit: 'MB', target: { atMost: 2000 } },
  ];
}
